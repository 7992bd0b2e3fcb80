/* A decoded picture, which any number of drawings may share. */
#pragma once

#include <stddef.h>

#include "base/problem.h"
#include "raster/geometry.h"

enum {
    IMAGE_SIDE_LIMIT = 16384,
    IMAGE_PIXEL_LIMIT = 64 * 1000 * 1000,
    IMAGE_FILE_LIMIT = 512 << 20,
    /* On the memory of decoded pictures. */
    CLIENT_IMAGES_LIMIT = 256 << 20,
    ALL_IMAGES_LIMIT = 512 << 20,
};

struct image {
    int32_t width, height;
    bool has_alpha;
    size_t holders;
    size_t size;            /* its bytes */
    size_t *all_bytes;      /* counts them for as long as it lasts */
    const void *counted_by; /* for whoever holds it many times, and counts it once */
    uint32_t pixels[];      /* 0xaarrggbb, not premultiplied */
};

/* The memory that pictures already take. */
struct image_account {
    size_t client_bytes;
    size_t *all_bytes;
};

/* An image, and where it is drawn. */
struct placed_image {
    struct image *image;
    struct box box; /* which it fills */
    bool is_smoothed;
};

/* With one holder, and its pixels unset. NULL at a limit, or when memory runs out. */
struct image *image_create(uint32_t width, uint32_t height, struct image_account account,
                           struct problem *problem);
struct image *image_hold(struct image *image);
/* The last holder frees it. Also takes NULL. */
void image_release(struct image *image);

/* As large as fits in the box with its shape kept, and centred. Fails if the build cannot smooth.
 */
bool image_place(struct image *image, struct box box, bool may_smooth, struct placed_image *placed,
                 struct problem *problem);
