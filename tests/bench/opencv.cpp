// OpenCV has only a C++ interface.
#include <opencv2/imgproc.hpp>

#include "opencv.h"

void opencv_line(void *image, int x0, int y0, int x1, int y1)
{
    cv::line(*static_cast<cv::Mat *>(image), {x0, y0}, {x1, y1}, {255, 255, 255, 0}, 1, cv::LINE_8);
}

void *opencv_image_create(int width, int height)
{
    return new cv::Mat(height, width, CV_8UC4, cv::Scalar::all(0));
}

void opencv_image_destroy(void *image)
{
    delete static_cast<cv::Mat *>(image);
}
