/* A decoded picture, which any number of drawings may share. */
#pragma once

#include <stddef.h>

#include "base/problem.h"
#include "raster/pixel.h"

enum {
    IMAGE_SIDE_LIMIT = 16384,
    IMAGE_PIXEL_LIMIT = 64 * 1000 * 1000,
    IMAGE_FILE_LIMIT = 512 << 20,
    /* On the memory of decoded pictures. */
    CLIENT_IMAGES_LIMIT = 256 << 20,
    ALL_IMAGES_LIMIT = 512 << 20,
};

/* A pixel is a uint32_t 0xaarrggbb, or a struct color if it is deep. Neither is premultiplied. */
struct image_layout {
    int32_t width, height;
    bool has_alpha, is_deep;
};

static inline size_t image_pixel_size(struct image_layout layout)
{
    return layout.is_deep ? sizeof(struct color) : sizeof(uint32_t);
}

static inline size_t image_row_size(struct image_layout layout)
{
    return (size_t)layout.width * image_pixel_size(layout);
}

struct image {
    struct image_layout layout;
    int32_t file_width, file_height; /* larger than the layout's, if decoding shrank the picture */
    size_t holders;
    size_t size;            /* the bytes that count against the limits */
    size_t *all_bytes;      /* the total of all images, which includes `size` until this is freed */
    const void *counted_by; /* the last list that added `size` to its own total */
    _Alignas(uint64_t) uint8_t pixels[];
};

static inline size_t image_size(struct image_layout layout)
{
    return sizeof(struct image) + (size_t)layout.height * image_row_size(layout);
}

static inline uint8_t *image_row(struct image *image, int32_t y)
{
    return image->pixels + (size_t)y * image_row_size(image->layout);
}

/* The memory that pictures already take. */
struct image_account {
    size_t client_bytes;
    size_t *all_bytes;
};

/* Where and how a picture is asked for. */
struct image_target {
    struct box box;
    bool may_smooth;
    bool is_deep; /* the screen has more than 8 bits a channel */
};

/* An image, and where it is drawn. */
struct placed_image {
    struct image *image;
    struct box box; /* which the image fills */
    bool is_smoothed;
    bool is_deep; /* both the image and the screen are */
};

/* Fails if a file's size in pixels is past the limits. */
bool image_check_size(uint32_t width, uint32_t height, struct problem *problem);

/*
 * The image has one holder, and its pixels are unset. `working_bytes`, which decoding it needs, are
 * counted with it. NULL at a limit, or when memory runs out.
 */
struct image *image_create(struct image_layout layout, size_t working_bytes,
                           struct image_account account, struct problem *problem);
struct image *image_hold(struct image *image);
/* The last holder frees the image. Also takes NULL. */
void image_release(struct image *image);

/* The largest box of this shape that fits in `box`, centred there. */
struct box image_fit(int32_t width, int32_t height, struct box box);
/* Fails if the image needs smoothing, and the build has no pixman. */
bool image_place(struct image *image, struct image_target target, struct placed_image *placed,
                 struct problem *problem);
