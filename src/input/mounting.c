#include "mounting.h"

#include <libudev.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "base/log.h"

static bool parse_matrix(const char *text, struct mounting *mounting)
{
    double matrix[6];
    for (size_t i = 0; i < 6; i++) {
        char *end;
        matrix[i] = strtod(text, &end);
        if (end == text || !isfinite(matrix[i]))
            return false;
        text = end;
    }
    if (text[strspn(text, " ")] != '\0')
        return false;
    memcpy(mounting->matrix, matrix, sizeof matrix);
    return true;
}

struct mounting mounting_read(int fd, const char *path)
{
    struct mounting mounting = {.matrix = {1, 0, 0, 0, 1, 0}};
    struct stat node;
    struct udev *udev = udev_new();
    struct udev_device *device =
        fstat(fd, &node) == 0 ? udev_device_new_from_devnum(udev, 'c', node.st_rdev) : NULL;
    if (device) {
        const char *output = udev_device_get_property_value(device, "WL_OUTPUT");
        const char *matrix = udev_device_get_property_value(device, "LIBINPUT_CALIBRATION_MATRIX");
        snprintf(mounting.output, sizeof mounting.output, "%s", output ? output : "");
        if (matrix && !parse_matrix(matrix, &mounting))
            log_line("ignoring LIBINPUT_CALIBRATION_MATRIX '%s' of %s; give six numbers, such as "
                     "'1 0 0 0 1 0'",
                     matrix, path);
        udev_device_unref(device);
    }
    udev_unref(udev);
    return mounting;
}

struct shares mounting_apply(const struct mounting *mounting, unsigned quarter_turns,
                             struct shares position)
{
    const double *matrix = mounting->matrix;
    position = (struct shares){matrix[0] * position.x + matrix[1] * position.y + matrix[2],
                               matrix[3] * position.x + matrix[4] * position.y + matrix[5]};
    for (unsigned turn = 0; turn < quarter_turns; turn++)
        position = (struct shares){position.y, 1 - position.x};
    return position;
}
