#include "snapshot.h"

#include "base/file.h"
#include "server/screenshot.h"

bool snapshot_write(const struct surface *picture, const char *path, struct problem *problem)
{
    struct screenshot *screenshot = screenshot_create(picture, IMAGE_PNG);
    if (!screenshot)
        return problem_out_of_memory(problem);
    enum screenshot_status status;
    do
        status = screenshot_step(screenshot);
    while (status == SCREENSHOT_MORE);
    bool written = status == SCREENSHOT_DONE
                       ? file_write(path, screenshot_file(screenshot), problem)
                       : problem_out_of_memory(problem);
    screenshot_destroy(screenshot);
    return written;
}
