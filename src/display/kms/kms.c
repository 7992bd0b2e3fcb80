#include "display/kms.h"

#include <stdlib.h>

#include "../backend.h"
#include "../handover.h"
#include "controls.h"
#include "modeset.h"
#include "monitor.h"
#include "scan.h"
#include "transfer.h"

/* Long enough for a display server on the other console to have taken the card. */
#define WITHDRAWAL_DELAY (SECOND / 4)

/* Whether a user has changed a connector in a way that would outlast us. */
static bool has_settings(const struct kms_display *kms)
{
    for (size_t i = 0; i < kms->base.output_count; i++) {
        const struct route *route = &kms_output_at(kms, i)->route;
        if (route->signal.kind != SIGNAL_SDR || route->setting_count > 0)
            return kms->has_card;
    }
    return false;
}

typedef void undo_function(const struct kms_output *output, int fd);

static void undo_settings(const struct kms_display *kms, undo_function *undo,
                          const struct card *card)
{
    for (size_t i = 0; i < kms->base.output_count && card_is_ours(card); i++) {
        if (!kms_output_at(kms, i)->has_lost_card)
            undo(kms_output_at(kms, i), card->node.fd);
    }
}

/*
 * A seat manager takes the card away before it tells us, and the kernel's console leaves a
 * connector's properties alone. But whoever opens a card that has no master becomes its master. If
 * the card has one, its properties are that program's to set.
 */
static void undo_without_mastery(const struct kms_display *kms, undo_function *undo)
{
    struct card card;
    struct problem ignored;
    if (has_settings(kms) && card_open(&card, NULL, kms->card.path, true, &ignored)) {
        undo_settings(kms, undo, &card);
        card_close(&card);
    }
}

static bool sends_signal(const struct kms_display *kms)
{
    for (size_t i = 0; i < kms->base.output_count; i++) {
        if (kms->base.outputs[i]->state.signal.kind != SIGNAL_SDR)
            return true;
    }
    return false;
}

static void withdraw_signals(void *data)
{
    const struct kms_display *kms = data;
    if (!seat_is_active(kms->seat))
        undo_without_mastery(kms, controls_withdraw_signal);
}

static void deactivate(struct kms_display *kms)
{
    monitors_deactivate(kms);
    for (size_t i = 0; i < kms->base.output_count; i++)
        controls_dim(kms_output_at(kms, i), false);
}

static void activity_changed(void *data, bool active)
{
    struct kms_display *kms = data;
    if (active) {
        scan_soon(kms);
        return;
    }
    deactivate(kms);
    /* The card is still ours if it was we who asked for the switch. */
    undo_settings(kms, controls_withdraw_signal, &kms->card);
    if (sends_signal(kms) && !card_is_ours(&kms->card))
        loop_arm(kms->base.loop, &kms->withdrawal, loop_now() + WITHDRAWAL_DELAY);
    handover_hurry(&kms->base);
    kms->scan.doubts_mastery = kms->scan.awaits_holder = false;
}

static void device_changed(void *data, const struct hotplug_event *event)
{
    struct kms_display *kms = data;
    bool is_ours = kms->has_card && strcmp(event->path, kms->card.path) == 0;
    if (is_ours && event->removed)
        scan_lose_card(kms);
    else if (is_ours || (scan_wants_card(kms) && event->kind == DEVICE_CARD))
        scan_soon(kms);
}

static void finish(struct display *display)
{
    struct kms_display *kms = (struct kms_display *)display;
    if (kms->scan.thread)
        scan_stop(kms);
    display->cursor.is_visible = false;
    if (display->cursor.output)
        cursor_plane_show(display->cursor.output, false);
    deactivate(kms);
    loop_disarm(display->loop, &kms->withdrawal);
    if (card_is_ours(&kms->card)) {
        undo_settings(kms, controls_restore, &kms->card);
        saved_restore(&kms->saved, kms->card.node.fd);
    }
    /* Our console may be away, or systemd may have stopped libseat's helper together with us. */
    if (!card_is_ours(&kms->card))
        undo_without_mastery(kms, controls_restore);
    for (size_t i = 0; i < display->output_count; i++)
        monitor_finish(kms_output_at(kms, i));
    scan_close_card(kms);
    saved_free(&kms->saved);
    thread_destroy(kms->cursor_mover.thread);
    thread_destroy(kms->scan.thread);
}

static bool set_mode(struct output *base, struct mode_request request, struct problem *problem)
{
    struct kms_output *output = (struct kms_output *)base;
    struct kms_display *kms = output->kms;
    bool can_light = base->state.is_dark && !request.has_signal && card_is_ours(&kms->card);
    if (!base->state.active && !can_light) {
        return explain_inactive(output,
                                request.has_signal   ? "a signal"
                                : request.has_format ? "a format"
                                                     : "a mode",
                                problem);
    }
    if (request.has_signal)
        return controls_set_signal(output, request.signal, problem);
    if (!modeset_change(output, request, problem))
        return false;
    if (can_light)
        monitor_announce(output);
    /* The new mode may leave room for a dark output. */
    for (size_t i = 0; i < kms->base.output_count; i++) {
        if (kms->base.outputs[i]->state.is_dark)
            scan_soon(kms);
    }
    return true;
}

static const struct display_backend backend = {
    .set_mode = set_mode,
    .set_power = controls_set_power,
    .list_properties = controls_list_properties,
    .set_property = controls_set_property,
    .create_page = modeset_create_page,
    .destroy_page = modeset_destroy_page,
    .accept_page = modeset_accept_page,
    .take_screen = monitors_take_screen,
    .flush = transfer_flush,
    .flip = transfer_flip,
    .show_cursor = cursor_plane_show,
    .move_cursor = cursor_plane_move,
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
    kms->card = NO_CARD;
    kms->observer = (struct seat_observer){activity_changed, device_changed, kms, NULL};
    kms->withdrawal = (struct timer){.fire = withdraw_signals, .data = kms};
    if (options->keeps_screen)
        handover_begin(&kms->base);
    bool has_threads = (scan_init(kms) && cursor_plane_init(kms)) ||
                       problem_set(problem, "out of memory or threads for the display");
    if (!has_threads || !scan_at_start(kms, problem)) {
        display_destroy(&kms->base);
        return NULL;
    }
    seat_observe(seat, &kms->observer);
    return &kms->base;
}
