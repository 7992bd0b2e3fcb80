#include "display/memory.h"

#include <stdlib.h>

#include "backend.h"
#include "mode.h"
#include "picture.h"

enum {
    HEADLESS_HZ = 60,
};

/* Custom timings stay for as long as they are asked for by their rate. */
static struct mode mode_for(const struct output *output, struct mode_request request)
{
    struct mode mode = {.refresh_numerator = HEADLESS_HZ, .refresh_denominator = 1};
    size_t index;
    if (request.timings.kilohertz)
        mode = mode_from_timings(request.timings);
    else if (request.millihertz && mode_choose(&output->state.mode, 1, request, &index))
        mode = output->state.mode;
    mode.width = request.width;
    mode.height = request.height;
    mode.preferred = true;
    mode.number = 1;
    return mode;
}

static bool set_signal(struct output *output, struct video_signal signal, struct problem *problem)
{
    struct output_config deep = {output->state.mode, FORMAT_XRGB2101010, output->state.rotation};
    if (signal_is_hdr(&signal) && format_layouts[output->picture.format].red.bits < HDR_BITS &&
        !output_rebuild(output, &deep, true, problem))
        return false;
    output->state.signal = signal;
    return true;
}

static bool set_mode(struct output *output, struct mode_request request, struct problem *problem)
{
    const struct display_options *options = &output->display->options;
    struct output_config config = {
        .mode = request.is_current ? output->state.mode : mode_for(output, request),
        .format = request.has_format ? request.format : output->picture.format,
        .rotation = options->has_rotation ? options->rotation : ROTATE_0,
    };
    size_t index;
    if (request.has_signal)
        return set_signal(output, request.signal, problem);
    if (request.is_current)
        return output_rebuild(output, &config, false, problem);
    if (min32(request.width, request.height) < 1 ||
        max32(request.width, request.height) > SURFACE_SIDE_LIMIT) {
        return problem_set(problem, "a headless display is 1 to %d pixels a side, not %dx%d",
                           SURFACE_SIDE_LIMIT, request.width, request.height);
    }
    if ((request.interlaced && !config.mode.interlaced) || request.number > 1)
        return problem_set(problem, "a mode with an i or a #N needs a card; leave that out");
    if (!mode_choose(&config.mode, 1, request, &index)) {
        return problem_set(problem, "a headless display runs at %d Hz; leave out the @HZ",
                           HEADLESS_HZ);
    }
    return output_rebuild(output, &config, false, problem);
}

static bool list_properties(const struct output *output, struct buffer *text,
                            struct problem *problem)
{
    (void)output, (void)text, (void)problem;
    return true;
}

static bool set_property(struct output *output, const char *name, const char *value,
                         struct problem *problem)
{
    (void)output, (void)name, (void)value;
    return problem_set(problem, "a headless display has no properties; this needs a card");
}

static bool create_page(struct output *output, const struct output_config *config,
                        struct page *page, struct problem *problem)
{
    size_t row = (size_t)config->mode.width * format_layouts[config->format].pixel_size;
    struct surface layout =
        surface_over(NULL, config->mode.width, config->mode.height,
                     (row + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE, config->format);
    /* Under a shadow, this page stands for a card's, in tests and the benchmark. */
    return output->display->options.shadow ? page_create_like_a_card(&layout, page, problem)
                                           : page_create_in_memory(&layout, page, problem);
}

static void destroy_page(struct output *output, struct page *page)
{
    (void)output;
    page_unmap(page);
}

static bool accept_page(struct output *output, const struct page *page, struct problem *problem)
{
    (void)output, (void)page, (void)problem;
    return true;
}

static bool flip(struct output *output, const struct page *page, const struct damage *damage)
{
    (void)output, (void)page, (void)damage;
    return false;
}

/* Nobody can see it, so it is not worth the shadow that a drawn cursor needs. */
static bool show_cursor(struct output *output, bool visible)
{
    (void)output, (void)visible;
    return true;
}

static void move_cursor(struct output *output, int32_t x, int32_t y)
{
    (void)output, (void)x, (void)y;
}

static void finish(struct display *display)
{
    picture_free(display->outputs[0]);
}

static const struct display_backend backend = {
    .set_mode = set_mode,
    .list_properties = list_properties,
    .set_property = set_property,
    .create_page = create_page,
    .destroy_page = destroy_page,
    .accept_page = accept_page,
    .flip = flip,
    .show_cursor = show_cursor,
    .move_cursor = move_cursor,
    .finish = finish,
};

struct display *display_create_memory(struct loop *loop, const struct display_options *options,
                                      struct problem *problem)
{
    struct display *display = calloc(1, sizeof *display);
    struct output *output = calloc(1, sizeof *output);
    if (!display || !output) {
        free(display);
        free(output);
        problem_out_of_memory(problem);
        return NULL;
    }
    display_init(display, &backend, loop, options);
    output_init(output, display);
    output->state = (struct output_state){.name = "headless",
                                          .card = "none",
                                          .driver = "memory",
                                          .is_headless = true,
                                          .connected = true,
                                          .active = true,
                                          .modes = &output->state.mode,
                                          .mode_count = 1};
    display_add_output(display, output);
    struct mode_request request = options->mode;
    request.has_format = true;
    request.format = options->has_format ? options->format : FORMAT_XRGB8888;
    if (set_mode(output, request, problem))
        return display;
    display_destroy(display);
    return NULL;
}
