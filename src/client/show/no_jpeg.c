/* In place of jpeg.c, for a build without libjpeg. */
#include "jpeg.h"

bool jpeg_to_ppm(const struct buffer *file, struct buffer *ppm, struct problem *problem)
{
    (void)file, (void)ppm;
    return problem_set(
        problem, "the file is a JPEG, and kmsdraw was built without libjpeg; convert it to PNG");
}
