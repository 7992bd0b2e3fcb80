#include "monitor_replies.h"

#include "display/edid.h"
#include "protocol/modeline.h"

static bool need_edid(const struct output_state *state, struct problem *problem)
{
    if (state->is_headless)
        return problem_set(problem, "a headless display has no monitor; this needs a card");
    if (!state->connected)
        return problem_set(problem, "%s has no monitor; plug one in", state->name);
    return state->edid_size > 0 ||
           problem_set(problem,
                       "%s has no EDID: its monitor gives none, or the kernel refused one that is "
                       "short or has a bad checksum; see dmesg",
                       state->name);
}

static bool print_text(struct buffer *reply, const char *key, const char *text)
{
    return !text || !*text || buffer_printf(reply, "%s %s\n", key, text);
}

static bool print_serials(struct buffer *reply, const struct edid_identity *identity)
{
    char number[16] = "";
    if (identity->serial_number)
        snprintf(number, sizeof number, "%u", identity->serial_number);
    return print_text(reply, "serial",
                      *identity->serial.string ? identity->serial.string : number) &&
           print_text(reply, "serial_number", number);
}

static bool print_date(struct buffer *reply, const struct edid_identity *identity)
{
    if (identity->week)
        return buffer_printf(reply, "date %d-W%02d\n", identity->year, identity->week);
    return buffer_printf(reply, "date %d%s\n", identity->year,
                         identity->is_model_year ? " model" : "");
}

static bool print_identity(struct buffer *reply, const struct edid_identity *identity)
{
    bool fits =
        print_text(reply, "name", identity->name.string) &&
        buffer_printf(reply, "maker %s\nproduct %d\n", identity->maker, identity->product) &&
        print_serials(reply, identity) && print_date(reply, identity) &&
        (!identity->width_mm ||
         buffer_printf(reply, "size %dx%d\n", identity->width_mm, identity->height_mm));
    for (size_t i = 0; i < identity->note_count; i++)
        fits = fits && print_text(reply, "text", identity->notes[i].string);
    return fits;
}

/* A line with the name of each bit that is set, or no line. Bits with no name are reserved. */
static bool print_flags(struct buffer *reply, const char *key, uint32_t flags,
                        const char *const names[], size_t count)
{
    bool fits = true, is_first = true;
    for (size_t bit = 0; bit < count; bit++) {
        if (flags >> bit & 1 && names[bit]) {
            fits = fits && buffer_printf(reply, "%s %s", is_first ? key : "", names[bit]);
            is_first = false;
        }
    }
    return fits && (is_first || buffer_printf(reply, "\n"));
}

static bool print_luminance(struct buffer *reply, const char *key, bool is_given, double value)
{
    return !is_given || buffer_printf(reply, "%s %.3f\n", key, value);
}

static bool print_colors(struct buffer *reply, const struct edid_colors *colors)
{
    static const char *const eotfs[] = {"sdr", "hdr", "pq", "hlg"};
    static const char *const spaces[] = {
        "xvycc601",   "xvycc709",  "sycc601",   "opycc601",     "oprgb",
        "bt2020cycc", "bt2020ycc", "bt2020rgb", [14] = "ictcp", "p3"};
    static const char *const depths[] = {
        [6] = "6", [8] = "8", [10] = "10", [12] = "12", [14] = "14", [16] = "16"};
    return print_flags(reply, "eotf", colors->eotfs, eotfs, ARRAY_LENGTH(eotfs)) &&
           print_luminance(reply, "max_luminance", colors->max_luminance > 0,
                           colors->max_luminance) &&
           print_luminance(reply, "max_average_luminance", colors->max_average_luminance > 0,
                           colors->max_average_luminance) &&
           print_luminance(reply, "min_luminance", colors->has_min_luminance,
                           colors->min_luminance) &&
           print_flags(reply, "colorimetry", colors->colorimetry, spaces, ARRAY_LENGTH(spaces)) &&
           print_flags(reply, "depths", colors->depths, depths, ARRAY_LENGTH(depths));
}

static bool finish(bool fits, struct buffer *reply, const char *end, struct problem *problem)
{
    return (fits && buffer_printf(reply, "%s\n", end)) || problem_out_of_memory(problem);
}

bool reply_monitor(const struct output_state *state, struct buffer *reply, struct problem *problem)
{
    struct edid_identity identity;
    struct problem fault;
    if (!need_edid(state, problem))
        return false;
    if (!edid_read(state->edid, state->edid_size, &identity, &fault)) {
        return problem_set(problem,
                           "%s cannot name its monitor, as %s; check the cable, and see the bytes "
                           "with edid",
                           state->name, fault.message);
    }
    struct edid_colors colors = edid_read_colors(state->edid, state->edid_size);
    return finish(print_identity(reply, &identity) && print_colors(reply, &colors) &&
                      print_text(reply, "warning", identity.warning),
                  reply, "ok", problem);
}

bool reply_edid(const struct output_state *state, struct buffer *reply, struct problem *problem)
{
    if (!need_edid(state, problem))
        return false;
    bool fits = buffer_printf(reply, "ok ");
    for (size_t i = 0; i < state->edid_size; i++)
        fits = fits && buffer_printf(reply, "%02x", state->edid[i]);
    return finish(fits, reply, "", problem);
}

bool reply_modes(const struct output_state *state, struct buffer *reply, struct problem *problem)
{
    struct mode_name current = mode_unique_name(&state->mode);
    bool fits = true;
    for (const struct mode *mode = state->modes; mode < state->modes + state->mode_count; mode++) {
        struct mode_name name = mode_unique_name(mode);
        bool is_current = state->mode.number > 0 && strcmp(name.string, current.string) == 0;
        fits = fits &&
               buffer_printf(reply, "%s%s%s\n", name.string, mode->preferred ? " preferred" : "",
                             is_current ? " current" : "");
    }
    return finish(fits, reply, "ok", problem);
}

bool reply_timings(const struct output_state *state, struct buffer *reply, struct problem *problem)
{
    if (!state->mode.timings.kilohertz) {
        return problem_set(problem, "%s has a size but no timings; %s", state->name,
                           state->is_headless ? "this needs a card, or a modeline first"
                                              : "its driver sends it no video signal");
    }
    return finish(buffer_printf(reply, "ok ") && modeline_print(reply, &state->mode), reply, "",
                  problem);
}
