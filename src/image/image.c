#include "image/image.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    HUGE_PAGE = 2 << 20,
};

static bool fits_limits(size_t size, struct image_account account, struct problem *problem)
{
    if (account.client_bytes + size > CLIENT_IMAGES_LIMIT)
        return problem_set(problem,
                           "the frame's pictures would pass their limit of %d MiB; present it, "
                           "and start another",
                           CLIENT_IMAGES_LIMIT >> 20);
    return *account.all_bytes + size <= ALL_IMAGES_LIMIT ||
           problem_set(problem,
                       "all clients' pictures together would pass their limit of %d MiB; send it "
                       "again once others have been drawn",
                       ALL_IMAGES_LIMIT >> 20);
}

/* Faulting a large picture in by small pages takes longer than decoding it. */
static void *allocate(size_t size)
{
    void *memory = NULL;
    if (size < HUGE_PAGE)
        return malloc(size);
    if (posix_memalign(&memory, HUGE_PAGE, size) != 0)
        return NULL;
    madvise(memory, size, MADV_HUGEPAGE);
    return memory;
}

struct image *image_create(uint32_t width, uint32_t height, struct image_account account,
                           struct problem *problem)
{
    if (width > IMAGE_SIDE_LIMIT || height > IMAGE_SIDE_LIMIT ||
        width * height > IMAGE_PIXEL_LIMIT) {
        problem_set(problem,
                    "the picture is %" PRIu32 "x%" PRIu32 ", past the limit of %d pixels a side "
                    "or %d million in all; make it smaller",
                    width, height, IMAGE_SIDE_LIMIT, IMAGE_PIXEL_LIMIT / 1000000);
        return NULL;
    }
    size_t size = sizeof(struct image) + (size_t)width * height * sizeof(uint32_t);
    if (!fits_limits(size, account, problem))
        return NULL;
    struct image *image = allocate(size);
    if (!image) {
        problem_out_of_memory(problem);
        return NULL;
    }
    *image =
        (struct image){(int32_t)width, (int32_t)height, false, 1, size, account.all_bytes, NULL};
    *image->all_bytes += size;
    return image;
}

struct image *image_hold(struct image *image)
{
    image->holders++;
    return image;
}

void image_release(struct image *image)
{
    if (!image || --image->holders > 0)
        return;
    *image->all_bytes -= image->size;
    free(image);
}

static int32_t scaled(int64_t length, int64_t to, int64_t from)
{
    return max32(1, (int32_t)((2 * length * to + from) / (2 * from)));
}

bool image_place(struct image *image, struct box box, bool may_smooth, struct placed_image *placed,
                 struct problem *problem)
{
    int32_t width = box_width(box);
    int32_t height = box_height(box);
    if ((int64_t)width * image->height <= (int64_t)height * image->width)
        height = scaled(image->height, width, image->width);
    else
        width = scaled(image->width, height, image->height);
    int32_t left = box.x0 + (box_width(box) - width) / 2;
    int32_t top = box.y0 + (box_height(box) - height) / 2;
    *placed =
        (struct placed_image){image,
                              {left, top, left + width - 1, top + height - 1},
                              may_smooth && (width != image->width || height != image->height)};
#ifdef HAVE_PIXMAN
    (void)problem;
    return true;
#else
    return !placed->is_smoothed ||
           problem_set(problem, "this build has no pixman, so it cannot scale a picture smoothly; "
                                "add 'nearest', or install libpixman-1-dev and build again");
#endif
}
