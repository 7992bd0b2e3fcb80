/* Chooses a mode and a format for an output, and sets them. */
#include "display/kms_state.h"

#include "base/log.h"

static bool choose_mode(const struct kms_output *output, struct mode_request request, size_t *index,
                        struct problem *problem)
{
    if (mode_choose(output->modes, output->base.state.mode_count, request, index))
        return true;
    problem_set(problem, "%s has no mode %dx%d", output->name.text, request.width, request.height);
    if (request.millihertz)
        problem_append(problem, "@%g", request.millihertz / 1000.0);
    return problem_append(problem, "; the modes command and kmsdrawd --list show what it has");
}

static bool explain_formats(const struct kms_output *output, struct problem *problem)
{
    const struct display_options *options = &output->kms->base.options;
    problem_set(problem, "%s cannot show %s; its formats are:", output->name.text,
                options->has_format ? format_layouts[options->format].name : "any known format");
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++) {
        if (output->plane.formats >> format & 1)
            problem_append(problem, " %s", format_layouts[format].name);
    }
    return false;
}

/* A plane may list a format that it cannot show at this size, so each is tried in turn. */
static bool rebuild(struct kms_output *output, size_t index, enum rotation rotation,
                    bool keep_picture, struct problem *problem)
{
    const struct display_options *options = &output->kms->base.options;
    unsigned formats = output->plane.formats & (options->has_format ? 1U << options->format : ~0U);
    if (!formats)
        return explain_formats(output, problem);
    drmModeModeInfo before = output->route.mode;
    output->route.mode = output->infos[index];
    for (enum pixel_format format = 0; format < FORMAT_COUNT; format++) {
        struct layout layout = {output->modes[index], format, rotation};
        if ((formats >> format & 1) &&
            output_rebuild(&output->base, &layout, keep_picture, problem))
            return true;
    }
    output->route.mode = before;
    return false;
}

bool modeset_change(struct output *base, struct mode_request request, struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    size_t index;
    if (!base->state.active) {
        return problem_set(problem,
                           "a mode can be set only while %s is connected and its console "
                           "is in front",
                           output->name.text);
    }
    if (!choose_mode(output, request, &index, problem))
        return false;
    if (rebuild(output, index, base->state.rotation, false, problem)) {
        output->request = request;
        return true;
    }
    scanout_settle(output);
    output_finished(base);
    return false;
}

static bool find_present_mode(const struct kms_output *output, size_t *index)
{
    for (*index = 0; *index < output->base.state.mode_count; ++*index) {
        /* The type says only whether it is preferred. */
        if (memcmp(&output->infos[*index], &output->route.mode, offsetof(drmModeModeInfo, type)) ==
            0)
            return output->base.has_card;
    }
    return false;
}

static bool show_again(struct kms_output *output, struct problem *problem)
{
    output_compose(&output->base, BOX_EVERYWHERE);
    return scanout_show(&output->base, &output->base.scanout.front, problem);
}

static bool light(struct kms_output *output, const drmModeConnector *connector, bool strict,
                  struct problem *problem)
{
    const struct display_options *options = &output->kms->base.options;
    size_t present, wanted;
    bool has_present = find_present_mode(output, &present);
    if (has_present && output->base.state.connected)
        return show_again(output, problem);
    if (!choose_mode(output, output->request, &wanted, problem)) {
        if (strict)
            return false;
        log_line("%s", problem->message);
        choose_mode(output, (struct mode_request){0}, &wanted, problem);
    }
    if (has_present && present == wanted)
        return show_again(output, problem);
    enum rotation rotation =
        options->has_rotation ? options->rotation : connector_rotation(output->route.fd, connector);
    return rebuild(output, wanted, rotation, true, problem);
}

/* A Bochs card clears the start of its memory at each modeset, so the picture waits outside. */
bool modeset_light(struct kms_output *output, const drmModeConnector *connector, bool strict,
                   struct problem *problem)
{
    struct output *base = &output->base;
    base->modeset_wipes = strstr(output->kms->card.driver.text, "bochs") != NULL;
    if (!base->modeset_wipes || !base->picture.origin)
        return light(output, connector, strict, problem);
    bool lit = output_use_shadow(base, true, problem) && light(output, connector, strict, problem);
    return output_use_shadow(base, false, problem) && lit;
}
