/* For a build without libxkbcommon, where the server refuses `wait text`. */
#include "typing.h"

void layout_release(struct layout *layout)
{
    (void)layout;
}

struct typing *typing_create(struct layout *layout)
{
    (void)layout;
    return NULL;
}

void typing_destroy(struct typing *typing)
{
    (void)typing;
}

void typing_feed(struct typing *typing, const struct input_event *event)
{
    (void)typing, (void)event;
}
