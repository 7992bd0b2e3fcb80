#include "devices.h"

#include <strings.h>

#include "display/kms.h"
#include "display/memory.h"
#include "seat/console.h"

static void seat_lost(void *data)
{
    struct devices *devices = data;
    devices->lost_seat = true;
    loop_stop(devices->loop);
}

/* Taking a console and giving it back would disturb whoever has the screen, so look first. */
static bool check_cards(const struct options *options, struct problem *problem)
{
    bool changes_console = options->vt && options->vt != console_in_front();
    /* Whoever holds a card lets go only if the kernel tells it of the switch. */
    return kms_check(&options->display, changes_console && console_in_front_is_managed(), problem);
}

bool devices_open(struct devices *devices, struct loop *loop, const struct options *options,
                  struct problem *problem)
{
    struct seat_options seat = {options->vt, options->no_seat, seat_lost, devices};
    devices->loop = loop;
    devices->locks_console = options->locks_console;
    if (options->headless) {
        devices->display = display_create_memory(loop, &options->display, problem);
    } else if (check_cards(options, problem)) {
        devices->seat = seat_create(loop, &seat, problem);
        if (devices->seat)
            devices->display = display_create_kms(loop, devices->seat, &options->display, problem);
    }
    return devices->display != NULL;
}

static struct server *server_of(void *data)
{
    return ((struct devices *)data)->server;
}

static void output_changed(void *data, struct output *output, enum output_event event)
{
    server_output_changed(server_of(data), output, event);
}

static void display_progressed(void *data)
{
    server_display_progressed(server_of(data));
}

static void resized(void *data)
{
    server_restart_script(server_of(data));
}

static void frame_shown(void *data, const struct output *output, uint64_t refresh, uint64_t time)
{
    server_frame_shown(server_of(data), output, refresh, time);
}

/* As for the `output` command, the outputs' own names come before the kernel's present ones. */
static const struct output *find_connected(const struct display *display, const char *name)
{
    const struct output *renamed = NULL;
    for (size_t index = 0; index < display_output_count(display); index++) {
        const struct output *output = display_output(display, index);
        const struct output_state *state = output_state(output);
        if (state->connected && strcasecmp(state->name, name) == 0)
            return output;
        if (state->connected && state->connector && strcasecmp(state->connector, name) == 0)
            renamed = output;
    }
    return renamed;
}

static struct input_screen screen(void *data, const char *name)
{
    const struct display *display = ((struct devices *)data)->display;
    const struct output *first = display_first_connected(display);
    const struct output *output = name ? find_connected(display, name) : first;
    if (!output)
        return (struct input_screen){0};
    const struct surface *picture = output_picture(output);
    return (struct input_screen){picture->width, picture->height, output_state(output)->rotation,
                                 output == first};
}

static void key(void *data, const char *name, bool down)
{
    server_key(server_of(data), name, down);
}

static void moved(void *data, int32_t x, int32_t y, bool moves_cursor)
{
    struct devices *devices = data;
    if (moves_cursor)
        display_move_cursor(devices->display, x, y);
    server_pointer_moved(devices->server, x, y);
}

static void button(void *data, int32_t x, int32_t y, const char *name, bool down)
{
    server_button(server_of(data), x, y, name, down);
}

static void touch(void *data, unsigned id, int32_t x, int32_t y, const char *change)
{
    server_touch(server_of(data), id, x, y, change);
}

static void typed(void *data, struct text line, const struct problem *failure)
{
    server_typed(server_of(data), line, failure);
}

static bool awaits_text_since(void *data, uint64_t time)
{
    return server_awaits_text_since(server_of(data), time);
}

static void dropped(void *data)
{
    server_input_dropped(server_of(data));
}

static void interrupted(void *data)
{
    loop_stop(((struct devices *)data)->loop);
}

bool devices_report_to(struct devices *devices, struct server *server, struct problem *problem)
{
    struct input_listener listener = {
        screen, key, moved, button, touch, typed, awaits_text_since, dropped, interrupted, devices};
    devices->server = server;
    display_listen(devices->display, (struct display_listener){output_changed, display_progressed,
                                                               resized, frame_shown, devices});
    if (!devices->seat)
        return true;
    devices->input = input_create(devices->loop, devices->seat, &listener, devices->locks_console);
    return devices->input || problem_out_of_memory(problem);
}

void devices_close(struct devices *devices)
{
    if (devices->input)
        input_destroy(devices->input);
    if (devices->display)
        display_destroy(devices->display);
    if (devices->seat)
        seat_destroy(devices->seat);
}
