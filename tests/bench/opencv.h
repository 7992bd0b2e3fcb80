/* OpenCV's line, callable from C. */
#pragma once

#ifdef __cplusplus
extern "C" {
#endif

void *opencv_image_create(int width, int height);
void opencv_image_destroy(void *image);
void opencv_line(void *image, int x0, int y0, int x1, int y1);

#ifdef __cplusplus
}
#endif
