#include "handover.h"

#include "update.h"

#define PAUSE (50 * MILLISECOND)
/* For an animation, which never pauses. */
#define LONGEST_DRAWING SECOND

static void end(void *data)
{
    struct display *display = data;
    display->handover = (struct handover){0};
    display->backend->take_screen(display);
    update_note_progress(display);
}

void handover_begin(struct display *display)
{
    display->handover =
        (struct handover){.is_pending = true, .timer = {.fire = end, .data = display}};
}

void handover_note_drawing(struct display *display)
{
    struct handover *handover = &display->handover;
    if (!handover->is_pending || handover->is_ending)
        return;
    uint64_t now = loop_now();
    if (!handover->deadline)
        handover->deadline = now + LONGEST_DRAWING;
    if (now < handover->deadline)
        loop_arm(display->loop, &handover->timer, now + PAUSE);
    else
        handover_hurry(display);
}

void handover_hurry(struct display *display)
{
    struct handover *handover = &display->handover;
    if (!handover->is_pending || handover->is_ending)
        return;
    handover->is_ending = true;
    loop_arm(display->loop, &handover->timer, 0);
}
