#include "image/image.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>

#include "base/large_memory.h"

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

bool image_check_size(uint32_t width, uint32_t height, struct problem *problem)
{
    return (width <= IMAGE_SIDE_LIMIT && height <= IMAGE_SIDE_LIMIT &&
            width * height <= IMAGE_PIXEL_LIMIT) ||
           problem_set(problem,
                       "the picture is %" PRIu32 "x%" PRIu32 ", past the limit of %d pixels a side "
                       "or %d million in all; make it smaller",
                       width, height, IMAGE_SIDE_LIMIT, IMAGE_PIXEL_LIMIT / 1000000);
}

struct image *image_create(struct image_layout layout, size_t working_bytes,
                           struct image_account account, struct problem *problem)
{
    size_t size = image_size(layout);
    if (!fits_limits(size + working_bytes, account, problem))
        return NULL;
    struct image *image = allocate(size);
    if (!image) {
        problem_out_of_memory(problem);
        return NULL;
    }
    *image = (struct image){.layout = layout,
                            .file_width = layout.width,
                            .file_height = layout.height,
                            .holders = 1,
                            .size = size + working_bytes,
                            .all_bytes = account.all_bytes};
    *image->all_bytes += image->size;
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

struct box image_fit(int32_t width, int32_t height, struct box box)
{
    bool fills_width = (int64_t)box_width(box) * height <= (int64_t)box_height(box) * width;
    int32_t across = fills_width ? box_width(box) : scaled(width, box_height(box), height);
    int32_t down = fills_width ? scaled(height, box_width(box), width) : box_height(box);
    int32_t left = box.x0 + (box_width(box) - across) / 2;
    int32_t top = box.y0 + (box_height(box) - down) / 2;
    return (struct box){left, top, left + across - 1, top + down - 1};
}

bool image_place(struct image *image, struct image_target target, struct placed_image *placed,
                 struct problem *problem)
{
    const struct image_layout layout = image->layout;
    struct box box = image_fit(image->file_width, image->file_height, target.box);
    bool is_scaled = box_width(box) != layout.width || box_height(box) != layout.height;
    *placed = (struct placed_image){image, box, target.may_smooth && is_scaled,
                                    target.is_deep && layout.is_deep};
#ifdef HAVE_PIXMAN
    (void)problem;
    return true;
#else
    return !placed->is_smoothed ||
           problem_set(problem, "this build has no pixman, so it cannot scale a picture smoothly; "
                                "add 'nearest', or install libpixman-1-dev and build again");
#endif
}
