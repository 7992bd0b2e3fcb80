#include "modeset.h"

#include <errno.h>

#include "../backend.h"
#include "../update.h"
#include "base/log.h"
#include "commit.h"
#include "dumb.h"
#include "transfer.h"

bool modeset_create_page(struct output *base, const struct output_config *config, struct page *page,
                         struct problem *problem)
{
    const struct card *card = &((struct kms_output *)base)->kms->card;
    int fd = card->node.fd;
    if (dumb_create(fd, config->mode.width, config->mode.height, config->format, page) &&
        dumb_add_framebuffer(fd, page))
        return true;
    dumb_destroy(fd, page);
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
    transfer_settle(output);
    update_abandon(base);
    return commit_test(output, page, problem) &&
           (commit_follows || commit_page(output, page, problem));
}

/* A plane may list a format that it cannot show at this size, so each is tried in turn. */
static bool rebuild(struct kms_output *output, const struct chosen_mode *chosen,
                    enum rotation rotation, bool keep_picture, struct problem *problem)
{
    struct format_list formats = plane_choose_formats(
        &output->route.plane, &output->kms->base.options, output->name.text, problem);
    drmModeModeInfo before = output->route.mode;
    output->route.mode = chosen->drm;
    for (size_t i = 0; i < formats.count; i++) {
        struct output_config config = {chosen->mode, formats.items[i], rotation};
        if (output_rebuild(&output->base, &config, keep_picture, problem))
            return true;
    }
    output->route.mode = before;
    return false;
}

bool modeset_change(struct output *base, struct mode_request request, struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    struct problem ignored;
    struct chosen_mode chosen;
    if (request.is_current)
        return problem_set(problem, "the format and the signal can be set only when headless");
    if (!base->state.active) {
        return problem_set(problem,
                           "a mode can be set only while %s is connected and its console "
                           "is in front",
                           output->name.text);
    }
    if (!connector_choose_mode(output->connector, request, &chosen, problem))
        return false;
    if (rebuild(output, &chosen, base->state.rotation, false, problem)) {
        output->request = request;
        return true;
    }
    /* The attempt dropped the queued updates, and legacy calls may have got half way. */
    if (!base->display->handover.is_pending)
        commit_all(output->kms, &ignored);
    return false;
}

bool modeset_prepare(struct kms_output *output, bool strict, struct problem *problem)
{
    const struct display_options *options = &output->kms->base.options;
    const struct connector *connector = output->connector;
    const struct page *front = &output->base.scanout.front;
    struct chosen_mode chosen = {0};
    if (!connector_choose_mode(connector, output->request, &chosen, problem)) {
        if (strict)
            return false;
        if (!output->base.state.connected)
            log_line("%s", problem->message);
        connector_choose_mode(connector, (struct mode_request){0}, &chosen, problem);
    }
    if (front->framebuffer && same_timings(&chosen.drm, &output->route.mode)) {
        output->base.state.mode = chosen.mode; /* another monitor may number it otherwise */
        return output->base.state.connected || commit_test(output, front, problem);
    }
    return rebuild(output, &chosen,
                   options->has_rotation ? options->rotation : connector_rotation(connector), true,
                   problem);
}
