/* The KMS display's life: it follows the console, the monitors and the card as they come and go. */
#include "display/kms_state.h"

#include <errno.h>
#include <stdlib.h>

#include "base/log.h"
#include "display/dumb.h"

static void release_card(struct kms_display *kms)
{
    loop_unwatch(kms->base.loop, &kms->events);
    card_close(&kms->card, kms->seat);
}

static void lose_card(struct kms_display *kms)
{
    log_line("%s is gone; waiting for a card", kms->card.path);
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        struct problem problem;
        monitor_disconnect(output);
        if (!output_leave_card(&output->base, &problem)) {
            /* Its mappings outlive the descriptor, and will serve until a card comes. */
            log_line("%s", problem.message);
            output->base.scanout.front.handle = output->base.scanout.front.framebuffer = 0;
            output->base.scanout.back.handle = output->base.scanout.back.framebuffer = 0;
        }
        dumb_destroy(output->route.fd, &output->cursor);
        output->route = (struct route){.fd = -1};
    }
    release_card(kms);
    /* Another card may serve. By then the lost one's node has gone too. */
    loop_arm(kms->base.loop, &kms->rescan, loop_now() + SECOND / 4);
}

static void card_ready(void *data, uint32_t events)
{
    struct kms_display *kms = data;
    if (events & (EPOLLERR | EPOLLHUP))
        lose_card(kms);
    else
        scanout_read_events(kms->events.fd);
}

static bool open_card(struct kms_display *kms, struct problem *problem)
{
    if (!card_choose(kms, problem))
        return false;
    kms->events = (struct watch){kms->card.node.fd, card_ready, kms};
    if (!card_is_open(&kms->card) || loop_watch(kms->base.loop, &kms->events, EPOLLIN))
        return true;
    problem_set(problem, "cannot watch %s: %s", kms->card.path, strerror(errno));
    card_close(&kms->card, kms->seat);
    return false;
}

static bool scan(struct kms_display *kms, bool starting, struct problem *problem)
{
    if (!seat_is_active(kms->seat))
        return true;
    if (!card_is_open(&kms->card) && !open_card(kms, problem))
        return false;
    if (!card_is_open(&kms->card))
        return true;
    drmModeRes *resources = drmModeGetResources(kms->card.node.fd);
    if (!resources && errno == ENODEV) {
        lose_card(kms);
        return true;
    }
    bool scanned =
        resources ? monitors_update(kms, resources, starting, problem)
                  : problem_set(problem, "cannot read %s: %s", kms->card.path, strerror(errno));
    drmModeFreeResources(resources);
    return scanned;
}

static void rescan(void *data)
{
    struct kms_display *kms = data;
    struct problem problem;
    if (!card_is_open(&kms->card) && !kms_card_exists(kms->base.options.card, &problem))
        return;
    /* Without mastery the console has just left again, which is no news to log. */
    if (!scan(kms, false, &problem) &&
        (!card_is_open(&kms->card) || drmIsMaster(kms->card.node.fd)))
        log_line("%s", problem.message);
}

static void activity_changed(void *data, bool active)
{
    struct kms_display *kms = data;
    if (active) {
        loop_arm(kms->base.loop, &kms->rescan, 0);
        return;
    }
    for (size_t i = 0; i < kms->base.output_count; i++)
        monitor_deactivate(kms_output_at(kms, i));
}

static void device_changed(void *data, const struct hotplug_event *event)
{
    struct kms_display *kms = data;
    if (event->kind != DEVICE_CARD)
        return;
    if (event->removed && card_is_open(&kms->card) && strcmp(event->path, kms->card.path) == 0)
        lose_card(kms);
    else
        loop_arm(kms->base.loop, &kms->rescan, 0);
}

static void finish(struct display *display)
{
    struct kms_display *kms = (struct kms_display *)display;
    display->cursor_is_visible = false;
    for (size_t i = 0; i < display->output_count; i++)
        monitor_deactivate(kms_output_at(kms, i));
    if (card_is_open(&kms->card) && seat_is_active(kms->seat))
        card_restore(&kms->card);
    for (size_t i = 0; i < display->output_count; i++)
        monitor_finish(kms_output_at(kms, i));
    if (card_is_open(&kms->card))
        release_card(kms);
    loop_disarm(display->loop, &kms->rescan);
}

static const struct display_backend backend = {
    .set_mode = modeset_change,
    .create_page = scanout_create_page,
    .destroy_page = scanout_destroy_page,
    .show = scanout_show,
    .flush = scanout_flush,
    .flip = scanout_flip,
    .show_cursor = scanout_show_cursor,
    .move_cursor = scanout_move_cursor,
    .finish = finish,
};

struct display *display_create_kms(struct loop *loop, struct seat *seat,
                                   const struct display_options *options, struct problem *problem)
{
    struct kms_display *kms = calloc(1, sizeof *kms);
    if (!kms) {
        problem_out_of_memory(problem);
        return NULL;
    }
    display_init(&kms->base, &backend, loop, options);
    kms->seat = seat;
    kms->card.node.fd = -1;
    kms->rescan = (struct timer){.fire = rescan, .data = kms};
    kms->observer = (struct seat_observer){activity_changed, device_changed, kms, NULL};
    bool scanned = scan(kms, true, problem);
    if (!scanned && !kms->base.output_count) {
        display_destroy(&kms->base);
        return NULL;
    }
    if (!scanned)
        log_line("%s", problem->message);
    if (!kms->base.output_count && seat_is_active(seat))
        log_line("no monitor is connected; waiting for one");
    seat_observe(seat, &kms->observer);
    return &kms->base;
}
