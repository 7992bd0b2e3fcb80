#include "snapshot.h"

#include "base/file.h"
#include "render/screenshot.h"

static bool append(void *file, const void *bytes, size_t size)
{
    return buffer_append(file, bytes, size);
}

bool snapshot_write(struct renderer *renderer, const char *path, struct problem *problem)
{
    struct buffer file = {0};
    struct screenshot *screenshot =
        screenshot_create(renderer, 0, (struct picture_query){.answer = ANSWER_PNG}, append, &file);
    if (!screenshot)
        return problem_out_of_memory(problem);
    enum step step;
    /* With no clients there is no other reader, so it is never blocked. */
    do
        step = screenshot_step(screenshot, problem);
    while (step == STEP_MORE);
    screenshot_destroy(screenshot);
    bool written = step == STEP_DONE && file_write(path, &file, problem);
    buffer_release(&file);
    return written;
}
