#include "display/kms.h"

#include <stdlib.h>

#include "../backend.h"
#include "../handover.h"
#include "controls.h"
#include "cursor_plane.h"
#include "modeset.h"
#include "monitor.h"
#include "scan.h"
#include "transfer.h"

static void activity_changed(void *data, bool active)
{
    struct kms_display *kms = data;
    if (active) {
        scan_soon(kms);
        return;
    }
    monitors_deactivate(kms);
    handover_hurry(&kms->base);
    kms->scan.doubts_mastery = kms->scan.awaits_holder = false;
}

static void device_changed(void *data, const struct hotplug_event *event)
{
    struct kms_display *kms = data;
    bool is_ours = kms->has_card && strcmp(event->path, kms->card.path) == 0;
    if (is_ours && event->removed)
        scan_lose_card(kms);
    else if (is_ours || (!kms->has_card && event->kind == DEVICE_CARD))
        scan_soon(kms);
}

static void finish(struct display *display)
{
    struct kms_display *kms = (struct kms_display *)display;
    if (kms->scan.worker)
        scan_stop(kms);
    display->cursor.is_visible = false;
    if (display->cursor.output)
        cursor_plane_show(display->cursor.output, false);
    monitors_deactivate(kms);
    if (card_is_open(&kms->card) && seat_is_active(kms->seat)) {
        for (size_t i = 0; i < display->output_count; i++)
            controls_restore(kms_output_at(kms, i));
        saved_restore(&kms->saved, kms->card.node.fd);
    }
    for (size_t i = 0; i < display->output_count; i++)
        monitor_finish(kms_output_at(kms, i));
    scan_close_card(kms);
    saved_free(&kms->saved);
    worker_destroy(kms->cursor_mover.worker);
    worker_destroy(kms->scan.worker);
}

static const struct display_backend backend = {
    .set_mode = modeset_change,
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
