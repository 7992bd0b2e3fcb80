/* In place of jpeg.c, for a build without libjpeg. */
#include "formats.h"

bool jpeg_decode(const uint8_t *bytes, size_t size, struct conversion *conversion)
{
    (void)bytes, (void)size;
    return problem_set(
        &conversion->problem,
        "the file is a JPEG, and kmsdraw was built without libjpeg; convert it to PNG");
}
