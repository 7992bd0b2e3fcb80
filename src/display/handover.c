#include "handover.h"

#include "update.h"

#define PAUSE (50 * MILLISECOND)
/* For an animation, which never pauses. */
#define LONGEST_DRAWING SECOND

static void end(void *data)
{
    struct display *display = data;
    display->handover.is_pending = false;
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
    if (!handover->is_pending)
        return;
    uint64_t now = loop_now();
    if (!handover->deadline)
        handover->deadline = now + LONGEST_DRAWING;
    /* Arming it again when it is due would put it off by a turn, each time. */
    if (now < handover->deadline || !handover->timer.armed)
        loop_arm(display->loop, &handover->timer, now + PAUSE);
}

void handover_hurry(struct display *display)
{
    struct handover *handover = &display->handover;
    if (!handover->is_pending)
        return;
    handover->deadline = loop_now();
    loop_arm(display->loop, &handover->timer, 0);
}
