#include "commit.h"

#include <errno.h>
#include <stdlib.h>

#include "../cursor.h"
#include "../picture.h"
#include "neutral.h"
#include "transfer.h"

enum {
    /* Clients wait meanwhile. This covers every assignment on a card with four CRTCs. */
    TEST_LIMIT = 32,
};

/* Each route in a card's state is a member of an output. */
static struct kms_output *route_owner(const struct route *route)
{
    return (struct kms_output *)((const char *)route - offsetof(struct kms_output, route));
}

/* CRTCs differ in what they can do, and only a test tells. */
struct assignment {
    struct kms_display *kms;
    size_t count;
    struct kms_output *outputs[OUTPUT_LIMIT]; /* of the state's routes */
    const struct card_state *state;
    unsigned first_choice[OUTPUT_LIMIT], choice[OUTPUT_LIMIT]; /* a CRTC's index for each output */
    int tests_left;
};

void crtcs_read(struct kms_display *kms, const drmModeRes *resources)
{
    int fd = kms->card.node.fd;
    if (kms->crtc_count > 0)
        return;
    /* Only an atomic client can see whether a plane takes damage. */
    bool peeks = kms->base.options.legacy_kms && drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 1) == 0;
    kms->crtc_count = (unsigned)min32(resources->count_crtcs, CRTC_LIMIT);
    for (unsigned i = 0; i < kms->crtc_count; i++) {
        kms->crtcs[i].id = resources->crtcs[i];
        plane_find_primary(&kms->crtcs[i].plane, fd, kms->card.driver.text, 1U << i);
    }
    if (peeks) {
        drmSetClientCap(fd, DRM_CLIENT_CAP_ATOMIC, 0);
        drmSetClientCap(fd, DRM_CLIENT_CAP_UNIVERSAL_PLANES, 1);
    }
}

static void use_crtc(struct kms_output *output, unsigned index)
{
    output->crtc_index = index;
    output->route.crtc = output->kms->crtcs[index].id;
    output->route.plane = output->kms->crtcs[index].plane;
}

static bool can_use(const struct kms_output *output, unsigned index)
{
    return output->connector->possible_crtcs >> index & 1;
}

static bool is_free(const struct kms_display *kms, uint32_t crtc)
{
    for (size_t i = 0; i < kms->base.output_count; i++) {
        if (kms_output_at(kms, i)->route.crtc == crtc)
            return false;
    }
    return true;
}

void crtcs_guess(struct kms_output *output)
{
    const struct kms_display *kms = output->kms;
    unsigned best = 0, best_score = 0;
    for (unsigned i = 0; i < kms->crtc_count; i++) {
        /* Keeping the CRTC that already drives the connector spares a full modeset. */
        unsigned score = !can_use(output, i)                           ? 0
                         : !is_free(kms, kms->crtcs[i].id)             ? 1
                         : kms->crtcs[i].id != output->connector->crtc ? 2
                                                                       : 3;
        if (score > best_score) {
            best = i;
            best_score = score;
        }
    }
    use_crtc(output, best);
    if (best_score < 2)
        output->route.crtc = 0;
}

static bool test_choice(struct assignment *assignment)
{
    const struct card *card = &assignment->kms->card;
    bool is_new = false;
    for (size_t i = 0; i < assignment->count; i++) {
        struct kms_output *output = assignment->outputs[i];
        is_new |= !output->route.crtc || output->crtc_index != assignment->choice[i];
        if (output->crtc_index != assignment->choice[i])
            transfer_interrupt(output);
        use_crtc(output, assignment->choice[i]);
    }
    assignment->tests_left--;
    return is_new && card->api->test(card->node.fd, assignment->state) == 0;
}

/* Chooses for the outputs from `next` on. Each tries its own CRTC first, so few monitors blink. */
static bool choose(struct assignment *assignment, size_t next, uint32_t taken)
{
    unsigned count = assignment->kms->crtc_count;
    if (next >= assignment->count)
        return test_choice(assignment);
    for (unsigned i = 0; i < count && assignment->tests_left > 0; i++) {
        unsigned index = (assignment->first_choice[next] + i) % count;
        assignment->choice[next] = index;
        if (can_use(assignment->outputs[next], index) && !(taken >> index & 1) &&
            choose(assignment, next + 1, taken | 1U << index))
            return true;
    }
    return false;
}

/* Keeps the first assignment of CRTCs to routes that the card accepts. False changes nothing. */
static bool reassign_crtcs(const struct card_state *state)
{
    struct assignment assignment = {.kms = route_owner(state->routes[0])->kms,
                                    .state = state,
                                    .count = state->count,
                                    .tests_left = TEST_LIMIT};
    struct kms_output **outputs = assignment.outputs;
    uint32_t before[OUTPUT_LIMIT];
    for (size_t i = 0; i < state->count; i++) {
        outputs[i] = route_owner(state->routes[i]);
        assignment.first_choice[i] = outputs[i]->crtc_index;
        before[i] = outputs[i]->route.crtc;
    }
    if (state->count <= assignment.kms->crtc_count && choose(&assignment, 0, 0))
        return true;
    for (size_t i = 0; i < state->count; i++) {
        use_crtc(outputs[i], assignment.first_choice[i]);
        outputs[i]->route.crtc = before[i];
    }
    return false;
}

/* A Bochs card clears the start of its memory at each modeset. */
static bool clears_memory(const struct kms_display *kms)
{
    return strstr(kms->card.driver.text, "bochs") != NULL;
}

/* During such a modeset, a picture that has no shadow needs one. */
static void shelter_pictures(const struct kms_display *kms, bool sheltered)
{
    struct problem ignored; /* short of memory, part of a picture goes black */
    for (size_t i = 0; clears_memory(kms) && i < kms->base.output_count; i++)
        picture_use_shadow(kms->base.outputs[i], sheltered, &ignored);
}

/* `changed` is NULL, or an output whose route already has its framebuffer. */
static struct card_state gather(struct kms_display *kms, const struct kms_output *changed)
{
    struct card_state state = {0};
    for (size_t i = 0; i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (output == changed)
            continue;
        output->route.framebuffer = output->base.scanout.front.framebuffer;
        if (output->route.crtc && output->route.framebuffer)
            state.routes[state.count++] = &output->route;
    }
    if (changed)
        state.routes[state.count++] = &changed->route;
    return state;
}

static void compose_pictures(const struct kms_display *kms, struct box box)
{
    for (size_t i = 0; i < kms->base.output_count; i++) {
        if (kms->base.outputs[i]->has_card)
            picture_compose(kms->base.outputs[i], box);
    }
}

static int send_state(struct kms_display *kms, const struct card_state *state,
                      int (*send)(int fd, const struct card_state *state))
{
    saved_add(&kms->saved, kms->card.node.fd, state);
    compose_pictures(kms, BOX_EMPTY);
    shelter_pictures(kms, true);
    int status = send(kms->card.node.fd, state);
    shelter_pictures(kms, false);
    compose_pictures(kms, clears_memory(kms) ? BOX_EVERYWHERE : BOX_EMPTY);
    return status;
}

static bool has_true_vblank(int fd, unsigned crtc_index)
{
    drmVBlank query = {
        .request.type =
            (drmVBlankSeqType)(DRM_VBLANK_RELATIVE | crtc_index << DRM_VBLANK_HIGH_CRTC_SHIFT)};
    return drmWaitVBlank(fd, &query) == 0;
}

/* What no state can express, and what can be learnt only from a lit output. */
static void finish_lighting(struct kms_output *output)
{
    int fd = output->kms->card.node.fd;
    const struct route *route = &output->route;
    drmModeClip one_pixel = {0, 0, 1, 1};
    /* Virtual cards hide their cursor plane from atomic clients, and old drivers have none. */
    drmModeSetCursor(fd, route->crtc, 0, 0, 0);
    struct ramp ramp = ramp_read(fd, route->crtc);
    if (ramp_make_neutral(ramp))
        ramp_write(fd, route->crtc, ramp);
    free(ramp.levels);
    bool has_dirty_call = drmModeDirtyFB(fd, route->framebuffer, &one_pixel, 1) != -ENOSYS;
    /* amdgpu refuses DirtyFB, yet a panel that refreshes itself shows only what a flip sends it. */
    output->flushes_by_flip = !has_dirty_call && route->plane.damage_property;
    output->base.needs_flush = has_dirty_call || output->flushes_by_flip;
    output->base.state.true_vblank = has_true_vblank(fd, output->crtc_index);
}

static int commit(struct kms_display *kms, const struct kms_output *changed)
{
    struct card_state state = gather(kms, changed);
    int status = send_state(kms, &state, kms->card.api->commit);
    for (size_t i = 0; status == 0 && i < kms->base.output_count; i++) {
        struct kms_output *output = kms_output_at(kms, i);
        if (output->route.is_asleep)
            output->base.state.true_vblank = false;
        else if (output->route.crtc && output->route.framebuffer)
            finish_lighting(output);
    }
    return status;
}

static bool explain(struct kms_output *output, const struct page *page, int status,
                    struct problem *problem)
{
    output->refusal = -status;
    if (status == -ESTALE)
        return problem_set(problem, "a dock is changing its connectors, so %s must wait; try again",
                           output->name.text);
    if (status && !output->route.crtc) {
        return problem_set(problem,
                           "the card can drive no more monitors, so %s stays dark; choose one "
                           "with --output",
                           output->name.text);
    }
    return status == 0 ||
           problem_set(problem, "%s refuses %dx%d in %s: %s; try another mode or format",
                       output->name.text, page->surface.width, page->surface.height,
                       format_layouts[page->surface.format].name, strerror(-status));
}

/* A dock can destroy a connector at any moment. The card then refuses every state that has it. */
static bool has_stale_route(const struct kms_display *kms, const struct card_state *state)
{
    for (size_t i = 0; i < state->count; i++) {
        if (connector_has_gone(route_owner(state->routes[i])->connector, kms->card.node.fd))
            return true;
    }
    return false;
}

bool commit_test(struct kms_output *output, const struct page *page, struct problem *problem)
{
    struct kms_display *kms = output->kms;
    output->route.framebuffer = page->framebuffer;
    struct card_state state = gather(kms, output);
    /* `info` may ask before the handover ends, and a CRTC that shows a splash can already tell. */
    if (kms->base.handover.is_pending)
        output->base.state.true_vblank = has_true_vblank(kms->card.node.fd, output->crtc_index);
    int status = output->route.crtc ? send_state(kms, &state, kms->card.api->test) : -EBUSY;
    /* ENOSPC is a link's lack of bandwidth, which no CRTC mends. */
    if (status && status != -ENOSPC && !has_stale_route(kms, &state) && reassign_crtcs(&state))
        status = 0;
    if (status && has_stale_route(kms, &state))
        status = -ESTALE;
    return explain(output, page, status, problem);
}

bool commit_page(struct kms_output *output, const struct page *page, struct problem *problem)
{
    output->route.framebuffer = page->framebuffer;
    return explain(output, page, commit(output->kms, output), problem);
}

int commit_change(struct kms_display *kms)
{
    if (kms->base.handover.is_pending) {
        struct card_state state = gather(kms, NULL);
        return send_state(kms, &state, kms->card.api->test);
    }
    int status = commit(kms, NULL);
    cursor_restore(&kms->base);
    return status;
}

bool commit_all(struct kms_display *kms, struct problem *problem)
{
    int status = commit(kms, NULL);
    cursor_restore(&kms->base);
    return status == 0 ||
           problem_set(
               problem,
               "%s refuses to light its outputs: %s; try another mode or format, or one --output",
               kms->card.path, strerror(-status));
}
