#include "crtcs.h"

#include "transfer.h"

enum {
    /* Clients wait meanwhile. This covers every assignment on a card with four CRTCs. */
    TEST_LIMIT = 32,
};

struct assignment {
    struct kms_display *kms;
    struct kms_output *outputs[OUTPUT_LIMIT];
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
    for (size_t i = 0; i < assignment->state->count; i++) {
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
    if (next == assignment->state->count)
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

bool crtcs_reassign(const struct card_state *state)
{
    struct assignment assignment = {
        .kms = route_owner(state->routes[0])->kms, .state = state, .tests_left = TEST_LIMIT};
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
