#include "call.h"

static struct placement *placements_of(const struct session *session)
{
    return (void *)buffer_data(&session->placements);
}

/*
 * Gives the session a placement for each of `count` outputs; a new output copies the first one's.
 * As many again are reserved after those, where each_output() keeps its changes until all succeed.
 */
static bool make_room(struct session *session, size_t count)
{
    struct placement first = placement_of(session);
    if (!buffer_reserve(&session->placements, 2 * count * sizeof first))
        return false;
    while (buffer_length(&session->placements) < count * sizeof first)
        buffer_append(&session->placements, &first, sizeof first);
    placements_of(session)[0] = first;
    return true;
}

bool each_output(const struct run *run, bool (*act)(void *data, const struct screen *screen),
                 void *data)
{
    struct session *session = run->session;
    size_t count = run->screen_count;
    if (!session->all_outputs)
        return act(data, run->screen);
    if (!make_room(session, count))
        return problem_out_of_memory(run->problem);
    struct placement *placements = placements_of(session);
    struct list before = *run->list;
    bool succeeded = true;
    for (size_t output = 0; output < count && succeeded; output++) {
        session_place(session, output, &placements[output]);
        succeeded = act(data, &run->screen[output]);
        placements[count + output] = placement_of(session);
    }
    if (succeeded)
        memcpy(placements, placements + count, count * sizeof *placements);
    else
        list_rewind(run->list, &before);
    session_place(session, 0, &placements[0]);
    return succeeded;
}
