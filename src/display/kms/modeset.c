#include "modeset.h"

#include <errno.h>

#include "../backend.h"
#include "../picture.h"
#include "../update.h"
#include "base/log.h"
#include "commit.h"
#include "dumb.h"
#include "transfer.h"

bool modeset_create_page(struct output *base, const struct output_config *config, struct page *page,
                         struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    const struct card *card = &output->kms->card;
    int fd = card->node.fd;
    if (output->has_pages_in_memory) {
        size_t pitch = (size_t)config->mode.width * format_layouts[config->format].pixel_size;
        struct surface layout =
            surface_over(NULL, config->mode.width, config->mode.height, pitch, config->format);
        return page_create_in_memory(&layout, page, problem);
    }
    if (dumb_create(fd, config->mode.width, config->mode.height, config->format, page) &&
        dumb_add_framebuffer(fd, page))
        return true;
    dumb_destroy(fd, page);
    output->refusal = errno;
    return problem_set(problem, "%s gives no %dx%d buffer in %s: %s; try another mode or format",
                       card->path, config->mode.width, config->mode.height,
                       format_layouts[config->format].name, strerror(errno));
}

void modeset_destroy_page(struct output *base, struct page *page)
{
    dumb_destroy(((struct kms_output *)base)->kms->card.node.fd, page);
}

bool modeset_accept_page(struct output *base, const struct page *page, struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    bool commit_follows = output->kms->is_matching || base->display->handover.is_pending;
    if (output->has_pages_in_memory)
        return true;
    transfer_settle(output);
    update_abandon(base);
    return commit_test(output, page, problem) &&
           (commit_follows || commit_page(output, page, problem));
}

static struct output_config config_for(const struct kms_output *output, const struct mode *mode,
                                       enum pixel_format format)
{
    const struct display_options *options = &output->kms->base.options;
    return (struct output_config){*mode, format,
                                  options->has_rotation ? options->rotation
                                                        : connector_rotation(output->connector)};
}

static struct format_list formats_for(const struct kms_output *output, struct problem *problem)
{
    return plane_choose_formats(&output->route.plane, output->has_format ? &output->format : NULL,
                                output->name.text, problem);
}

/*
 * Most ARM boards take buffers from a small pool. This frees the output's own, which turns its CRTC
 * off, and those of outputs that are not lit. Returns whether there were any.
 */
static bool make_room(struct kms_output *output)
{
    const struct kms_display *kms = output->kms;
    struct problem ignored;
    bool has_freed = false;
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *other = kms_output_at(kms, i);
        if (other->base.scanout.front.framebuffer && (other == output || !other->route.crtc)) {
            transfer_interrupt(other);
            has_freed |= picture_leave_card(&other->base, &ignored);
        }
    }
    return has_freed;
}

static bool rebuild_in(struct kms_output *output, const struct chosen_mode *chosen,
                       enum pixel_format format, bool keep_picture, struct problem *problem)
{
    struct output_config config = config_for(output, &chosen->mode, format);
    drmModeModeInfo before = output->route.mode;
    bool was_in_memory = output->has_pages_in_memory;
    output->route.mode = chosen->drm;
    output->has_pages_in_memory = false;
    if (output_rebuild(&output->base, &config, keep_picture, problem) ||
        (output->refusal == ENOMEM && make_room(output) &&
         output_rebuild(&output->base, &config, keep_picture, problem)))
        return true;
    output->route.mode = before;
    output->has_pages_in_memory = was_in_memory;
    return false;
}

/*
 * A plane may list a format that it cannot show at this size, so each is tried in turn. The problem
 * is the best format's.
 */
static bool rebuild(struct kms_output *output, const struct chosen_mode *chosen, bool keep_picture,
                    struct problem *problem)
{
    struct format_list formats = formats_for(output, problem);
    struct problem ignored;
    if (formats.count == 0)
        return false;
    if (rebuild_in(output, chosen, formats.items[0], keep_picture, problem))
        return true;
    int refusal = output->refusal;
    for (size_t i = 1; i < formats.count && !refusal_is_passing(output); i++) {
        if (rebuild_in(output, chosen, formats.items[i], keep_picture, &ignored)) {
            log_line("%s uses %s, as the card refuses %dx%d in %s: %s", output->name.text,
                     format_layouts[formats.items[i]].name, chosen->mode.width, chosen->mode.height,
                     format_layouts[formats.items[0]].name, strerror(refusal));
            return true;
        }
    }
    if (!refusal_is_passing(output))
        output->refusal = refusal;
    return false;
}

static struct chosen_mode present_mode(const struct kms_output *output)
{
    return (struct chosen_mode){output->base.state.mode, output->route.mode};
}

/* For an output that was lit: new pages with the same picture. If that fails, it goes dark. */
static void move_picture(struct kms_output *output, const struct chosen_mode *chosen)
{
    struct problem problem;
    if (rebuild_in(output, chosen, output->base.picture.format, true, &problem))
        return;
    log_line("%s", problem.message);
    output->route.crtc = 0;
    output->base.state.is_dark = output->base.state.connected;
    output_set_presence(&output->base, output->base.state.connected, false);
}

bool modeset_change(struct kms_output *output, struct mode_request request, struct problem *problem)
{
    struct output *base = &output->base;
    struct chosen_mode before = present_mode(output), chosen = before;
    bool had_format = output->has_format;
    enum pixel_format old_format = output->format;
    struct problem ignored;
    if (!request.is_current && !connector_choose_mode(output->connector, request, &chosen, problem))
        return false;
    if (request.has_format) {
        output->has_format = true;
        output->format = request.format;
    }
    if (base->state.is_dark)
        crtcs_guess(output);
    if (rebuild(output, &chosen, request.has_signal, problem)) {
        if (!request.is_current) {
            output->request = request;
            output->is_stepped_down = false;
        }
        return true;
    }
    output->has_format = had_format;
    output->format = old_format;
    if (base->state.is_dark)
        output->route.crtc = 0;
    else if (!base->has_card)
        move_picture(output, &before);
    /* The attempt dropped the queued updates, and legacy calls may have got half way. */
    if (!base->display->handover.is_pending)
        commit_all(output->kms, &ignored);
    return false;
}

/* False if the monitor lacks the mode that was asked for. Its default one is then chosen. */
static bool choose_mode(const struct kms_output *output, struct chosen_mode *chosen,
                        struct problem *problem)
{
    struct mode_request request = output->request;
    if (output->is_stepped_down)
        request = (struct mode_request){.timings = output->base.state.mode.timings};
    if (connector_choose_mode(output->connector, request, chosen, problem))
        return true;
    connector_choose_mode(output->connector, (struct mode_request){0}, chosen, problem);
    return false;
}

bool modeset_prepare(struct kms_output *output, bool strict, struct problem *problem)
{
    struct output *base = &output->base;
    struct chosen_mode chosen = {0};
    output->refusal = 0;
    if (!output->route.crtc)
        crtcs_guess(output);
    if (!choose_mode(output, &chosen, problem)) {
        if (strict)
            return false;
        if (!base->state.connected)
            log_line("%s", problem->message);
    }
    if (base->scanout.front.framebuffer && same_timings(&chosen.drm, &output->route.mode)) {
        base->state.mode = chosen.mode; /* another monitor may number it otherwise */
        if ((base->state.connected && !base->state.is_dark) ||
            commit_test(output, &base->scanout.front, problem))
            return true;
    }
    return !refusal_is_passing(output) && rebuild(output, &chosen, true, problem);
}

bool modeset_prepare_dark(struct kms_output *output, struct problem *problem)
{
    struct chosen_mode chosen = {0};
    choose_mode(output, &chosen, problem);
    struct output_config config =
        config_for(output, &chosen.mode, output->has_format ? output->format : FORMAT_XRGB8888);
    output->route.mode = chosen.drm;
    output->has_pages_in_memory = true;
    return output_rebuild(&output->base, &config, true, problem);
}

/* An output on its way down through its monitor's modes. */
struct descent {
    struct kms_output *output;
    struct chosen_mode start, now;
};

static bool may_step_down(const struct kms_output *output)
{
    struct chosen_mode chosen;
    struct problem ignored;
    return !output->request.width ||
           !connector_choose_mode(output->connector, output->request, &chosen, &ignored);
}

/* These are the drivers' ways to say that a mode is too much. */
static bool lower_mode_may_help(int refusal)
{
    return refusal == EINVAL || refusal == ENOSPC || refusal == ENOMEM || refusal == ERANGE ||
           refusal == E2BIG;
}

/*
 * The kernel lists modes from the largest down. A lower one must fit the output's framebuffer,
 * which serves for the test, so that no picture is cropped in vain.
 */
static bool find_lower(const struct descent *descent, struct chosen_mode *lower)
{
    const struct connector *connector = descent->output->connector;
    for (size_t i = 0; i < connector->mode_count; i++) {
        const struct mode *mode = &connector->modes[i];
        *lower = (struct chosen_mode){*mode, connector->drm->modes[i]};
        if (lower->drm.clock < descent->now.drm.clock && !mode->interlaced &&
            mode->width <= descent->start.mode.width && mode->height <= descent->start.mode.height)
            return may_step_down(descent->output);
    }
    return false;
}

/* Lowers the mode with the fastest clock, the first of equals. False if none can go lower. */
static bool step(struct descent descents[], size_t count)
{
    struct descent *fastest = NULL;
    struct chosen_mode lower;
    for (size_t i = 0; i < count; i++) {
        if (find_lower(&descents[i], &lower) &&
            (!fastest || descents[i].now.drm.clock > fastest->now.drm.clock))
            fastest = &descents[i];
    }
    if (!fastest)
        return false;
    find_lower(fastest, &lower);
    fastest->now = lower;
    return true;
}

static void note_step(const struct descent *descent)
{
    const struct mode *from = &descent->start.mode, *to = &descent->now.mode;
    descent->output->is_stepped_down = true;
    log_line("%s steps down from %dx%d at %.2f Hz to %dx%d at %.2f Hz, to fit what the card and "
             "its links can carry",
             descent->output->name.text, from->width, from->height, mode_hertz(from), to->width,
             to->height, mode_hertz(to));
}

/* The first descent is that of the output to be lit. */
static bool descend(struct descent descents[], size_t count, enum pixel_format format)
{
    struct kms_output *newcomer = descents[0].output;
    struct problem ignored;
    bool fits = false;
    while (!fits && lower_mode_may_help(newcomer->refusal) && step(descents, count)) {
        for (size_t i = 1; i < count; i++) {
            transfer_interrupt(descents[i].output);
            descents[i].output->route.mode = descents[i].now.drm;
        }
        fits = rebuild_in(newcomer, &descents[0].now, format, true, &ignored);
    }
    for (size_t i = 0; i < count; i++) {
        struct descent *descent = &descents[i];
        bool has_stepped = fits && !same_timings(&descent->now.drm, &descent->start.drm);
        if (has_stepped)
            note_step(descent);
        /* The outputs after this one still have their lower modes, so the state still fits. */
        if (i > 0)
            descent->output->route.mode = descent->start.drm;
        if (i > 0 && has_stepped) {
            struct output *base = &descent->output->base;
            output_set_presence(base, base->state.connected, false);
            move_picture(descent->output, &descent->now);
        }
        descent->now = descent->start;
    }
    return fits;
}

bool modeset_step_down(struct kms_output *output)
{
    const struct kms_display *kms = output->kms;
    struct descent descents[OUTPUT_LIMIT] = {{.output = output}};
    size_t count = 1;
    struct problem ignored;
    struct format_list formats = formats_for(output, &ignored);
    choose_mode(output, &descents[0].start, &ignored);
    descents[0].now = descents[0].start;
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *other = kms_output_at(kms, i);
        if (other != output && other->route.crtc)
            descents[count++] = (struct descent){other, present_mode(other), present_mode(other)};
    }
    /* The other monitors keep their modes if the newcomer can fit beside them at all. */
    return formats.count > 0 && (descend(descents, 1, formats.items[0]) ||
                                 (count > 1 && descend(descents, count, formats.items[0])));
}
