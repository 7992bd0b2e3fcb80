/* The kinds of file that a screenshot can be. */
#pragma once

enum image_format {
    IMAGE_PNG,
    IMAGE_PPM,
};
