#include "scan.h"

#include <errno.h>

#include "base/log.h"
#include "monitor.h"
#include "transfer.h"

#define RETRY (SECOND / 4)

void scan_soon(struct kms_display *kms)
{
    loop_arm(kms->base.loop, &kms->scan.timer, 0);
}

static void scan_later(struct kms_display *kms)
{
    loop_arm(kms->base.loop, &kms->scan.timer, loop_now() + RETRY);
}

bool scan_wants_card(const struct kms_display *kms)
{
    return !kms->has_card || (card_is_firmware(&kms->card) && !kms->base.options.card);
}

void scan_stop(struct kms_display *kms)
{
    struct card_scan *scan = &kms->scan;
    loop_disarm(kms->base.loop, &scan->timer);
    thread_finish(scan->thread);
    probe_free(&scan->probe);
    card_close(&scan->search.card);
    search_end(&scan->search);
}

void scan_close_card(struct kms_display *kms)
{
    if (card_is_open(&kms->card))
        loop_unwatch(kms->base.loop, &kms->events);
    card_close(&kms->card);
}

static void leave_card(struct kms_display *kms)
{
    monitors_disconnect(kms);
    monitors_leave_card(kms);
    scan_close_card(kms);
    saved_free(&kms->saved);
    kms->has_card = kms->scan.awaits_holder = false;
}

void scan_lose_card(struct kms_display *kms)
{
    log_line("%s is gone; waiting for a card", kms->card.path);
    scan_stop(kms);
    leave_card(kms);
    /* Look for another card, once the lost card's node has left /dev. */
    scan_later(kms);
}

static void card_ready(void *data, uint32_t events)
{
    struct kms_display *kms = data;
    if (events & (EPOLLERR | EPOLLHUP))
        scan_lose_card(kms);
    else
        transfer_read_events(kms->events.fd);
}

/* Takes over the open card, or closes it. */
static bool use_card(struct kms_display *kms, struct card *card, struct problem *problem)
{
    kms->events = (struct watch){card->node.fd, card_ready, kms};
    if (!loop_watch(kms->base.loop, &kms->events, EPOLLIN)) {
        problem_set(problem, "cannot watch %s: %s", card->path, strerror(errno));
        card_close(card);
        return false;
    }
    kms->card = *card;
    *card = NO_CARD;
    kms->has_card = true;
    kms->scan.awaits_holder = false;
    return true;
}

/* No event tells when a master lets go. */
static void await_holder(struct kms_display *kms, const struct problem *who)
{
    if (!kms->scan.awaits_holder)
        log_line("%s; waiting for it to let go", who->message);
    kms->scan.awaits_holder = true;
    scan_later(kms);
}

/*
 * A seat manager tries only once to make us the master again, and we may not try ourselves without
 * CAP_SYS_ADMIN. But whoever opens a card that has no master becomes its master.
 */
static bool reopen_card(struct kms_display *kms)
{
    struct card card = NO_CARD;
    struct problem problem;
    if (card_is_open(&kms->card)) {
        monitors_deactivate(kms);
        monitors_leave_card(kms);
        scan_close_card(kms);
    }
    if (card_open(&card, kms->seat, kms->card.path, kms->base.options.legacy_kms, &problem) &&
        card_is_ours(&card) && use_card(kms, &card, &problem))
        return true;
    card_close(&card);
    if (!kms->scan.awaits_holder)
        card_explain_other_master(&kms->card, &problem);
    await_holder(kms, &problem);
    return false;
}

static bool ensure_mastery(struct kms_display *kms)
{
    bool doubted = kms->scan.doubts_mastery || !card_is_open(&kms->card);
    kms->scan.doubts_mastery = false;
    if (card_is_ours(&kms->card))
        return true;
    if (doubted)
        return reopen_card(kms);
    /* Our console may have just left the front, so wait for that news before reopening. */
    kms->scan.doubts_mastery = true;
    scan_later(kms);
    return false;
}

static void run_probe(void *data)
{
    struct card_scan *scan = &((struct kms_display *)data)->scan;
    probe_card(&scan->probe, scan->fd, true);
}

static void start_probe(struct card_scan *scan, const struct card *card)
{
    scan->fd = card->node.fd;
    thread_start(scan->thread);
}

static void probe_own_card(struct kms_display *kms)
{
    if (ensure_mastery(kms))
        start_probe(&kms->scan, &kms->card);
}

static void try_next_card(struct kms_display *kms)
{
    struct card_search *search = &kms->scan.search;
    struct problem problem;
    if (search_next(search)) {
        start_probe(&kms->scan, &search->card);
        return;
    }
    /* Only its master can make a card probe, so a held card may have a monitor unseen. */
    if (search->was_held || (kms->has_card && search->met_holder))
        await_holder(kms, &search->problem);
    else if (!kms->has_card && !search_can_wait(search, &problem))
        log_line("%s", problem.message);
    search_end(search);
    if (kms->has_card)
        probe_own_card(kms);
}

static void begin(void *data)
{
    struct kms_display *kms = data;
    struct problem none;
    kms->scan.must_repeat = thread_is_busy(kms->scan.thread);
    if (kms->scan.must_repeat || !seat_is_active(kms->seat))
        return;
    if (!scan_wants_card(kms)) {
        probe_own_card(kms);
    } else if (card_exists(kms->base.options.card, &none)) {
        search_begin(&kms->scan.search, &kms->base.options, kms->seat);
        kms->scan.search.stand_in = kms->has_card ? kms->card.path : NULL;
        try_next_card(kms);
    }
}

/* Returns whether the candidate is now our card. */
static bool judge_candidate(struct kms_display *kms)
{
    struct card_scan *scan = &kms->scan;
    struct problem problem;
    if (!search_judge(&scan->search, &scan->probe)) {
        probe_free(&scan->probe);
        try_next_card(kms);
        return false;
    }
    search_end(&scan->search);
    if (kms->has_card) {
        log_line("leaving the firmware's %s for %s", kms->card.path, scan->search.card.path);
        leave_card(kms);
    }
    if (use_card(kms, &scan->search.card, &problem))
        return true;
    log_line("%s", problem.message);
    probe_free(&scan->probe);
    return false;
}

static void apply_probe(struct kms_display *kms)
{
    struct probe *probe = &kms->scan.probe;
    struct problem problem;
    if (probe->error == ENODEV)
        scan_lose_card(kms);
    else if (!probe->resources)
        log_line("cannot read %s: %s", kms->card.path, strerror(probe->error));
    else if (!card_is_ours(&kms->card))
        scan_soon(kms);
    /* If we are no longer the master, the console has just left, and the failure is expected. */
    else if (!monitors_update(kms, probe, false, &problem) && card_is_ours(&kms->card))
        log_line("%s", problem.message);
    probe_free(probe);
}

static void probe_done(void *data)
{
    struct kms_display *kms = data;
    if (!seat_is_active(kms->seat))
        scan_stop(kms);
    else if (!card_is_open(&kms->scan.search.card) || judge_candidate(kms))
        apply_probe(kms);
    if (kms->scan.must_repeat && !thread_is_busy(kms->scan.thread))
        scan_soon(kms);
}

bool scan_init(struct kms_display *kms)
{
    kms->scan =
        (struct card_scan){.timer = {.fire = begin, .data = kms},
                           .thread = thread_create(kms->base.loop, run_probe, probe_done, kms),
                           .search.card = NO_CARD};
    return kms->scan.thread != NULL;
}

/* The firmware's card may lack the mode or format, so a service waits for the real driver. */
static bool light_at_start(struct kms_display *kms, struct problem *problem)
{
    bool may_fail = kms->base.options.awaits_card && card_is_firmware(&kms->card);
    if (monitors_update(kms, &kms->scan.probe, !may_fail, problem))
        return true;
    if (!may_fail && !first_connected(&kms->base))
        return false;
    log_line("%s", problem->message);
    return true;
}

static bool wait_at_start(const struct kms_display *kms, struct problem *problem)
{
    const struct display_options *options = &kms->base.options;
    bool exists = card_exists(options->card, problem);
    if (exists && search_can_wait(&kms->scan.search, problem))
        log_line("no monitor is connected; waiting for one");
    else if (!options->awaits_card || kms->scan.search.met_holder)
        return false;
    else if (exists)
        log_line("waiting for another card, as %s", problem->message);
    else
        log_line("there is no graphics card yet; waiting for one");
    return true;
}

bool scan_at_start(struct kms_display *kms, struct problem *problem)
{
    struct card_scan *scan = &kms->scan;
    if (!seat_is_active(kms->seat))
        return true;
    search_begin(&scan->search, &kms->base.options, kms->seat);
    bool started = search_run(&scan->search, &scan->probe, true)
                       ? use_card(kms, &scan->search.card, problem) && light_at_start(kms, problem)
                       : wait_at_start(kms, problem);
    scan_stop(kms);
    return started;
}
