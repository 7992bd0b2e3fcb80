/* How a touchscreen or a tablet lies on its panel, by the udev properties that libinput reads. */
#pragma once

#include "contacts.h"

struct mounting {
    char output[64];  /* WL_OUTPUT, or empty */
    double matrix[6]; /* LIBINPUT_CALIBRATION_MATRIX: the top two rows of an affine transform */
};

/* For an open device. A matrix that cannot be read is logged and left out. */
struct mounting mounting_read(int fd, const char *path);

/* From the device's axes to the picture's. The matrix comes before the turns, as in Weston. */
struct shares mounting_apply(const struct mounting *mounting, unsigned quarter_turns,
                             struct shares position);
