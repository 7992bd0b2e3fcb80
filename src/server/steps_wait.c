#include "waits.h"

#include <inttypes.h>
#include <stdio.h>

#include "base/buffer.h"
#include "raster/line.h"

enum {
    ROWS_AT_A_TIME = 512,
};

struct listing {
    struct buffer reply; /* held back, so that no event or failure splits the list */
    bool is_trace;
    size_t count, written;
    struct line_step steps[];
};

static int format_value(char *text, size_t size, struct step_value value)
{
    if (value.kind == VALUE_WORD)
        return snprintf(text, size, " 0x%016" PRIx64, value.word);
    /* Printing an integer is quicker, and never writes -0. */
    if (value.number == (int32_t)value.number)
        return snprintf(text, size, " %d", (int32_t)value.number);
    /* Nine digits tell any two floats apart. */
    return snprintf(text, size, " %.*g", value.kind == VALUE_FLOAT ? 9 : 15, value.number);
}

static bool add_row(struct buffer *reply, const struct line_step *step)
{
    char row[32 * (1 + STEP_VALUE_LIMIT)];
    size_t length = (size_t)snprintf(row, sizeof row, "%d %d", step->x, step->y);
    for (size_t i = 0; i < STEP_VALUE_LIMIT && step->values.list[i].kind != VALUE_NONE; i++)
        length += (size_t)format_value(row + length, sizeof row - length, step->values.list[i]);
    row[length] = '\n';
    return buffer_append(reply, row, length + 1);
}

static bool add_rows(struct listing *listing)
{
    for (int i = 0; i < ROWS_AT_A_TIME && listing->written < listing->count; i++) {
        const struct line_step *step = &listing->steps[listing->written++];
        if (!(listing->is_trace
                  ? buffer_printf(&listing->reply, "%s %d,%d", step == listing->steps ? "ok" : "",
                                  step->x, step->y)
                  : add_row(&listing->reply, step)))
            return false;
    }
    return true;
}

static enum step step_listing(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    struct listing *listing = wait->object;
    struct buffer *reply = &listing->reply;
    bool has_room = add_rows(listing);
    if (has_room && listing->written < listing->count)
        return STEP_MORE;
    if (has_room && buffer_printf(reply, listing->is_trace ? "\n" : "ok\n") &&
        outbox_add_answer(outbox, (struct text){buffer_data(reply), buffer_length(reply)}))
        return STEP_DONE;
    problem_out_of_memory(progress->problem);
    return STEP_FAILED;
}

static void release_listing(struct wait *wait)
{
    struct listing *listing = wait->object;
    buffer_release(&listing->reply);
    free(listing);
}

bool wait_for_steps(struct wait *wait, struct steps_query query)
{
    size_t pixels = (size_t)line_pixel_count(line_rounded(query.from, query.to));
    struct listing *listing = malloc(sizeof *listing + pixels * sizeof *listing->steps);
    if (!listing)
        return false;
    *listing = (struct listing){.is_trace = query.is_trace};
    listing->count = steps_list(query, listing->steps);
    *wait = (struct wait){step_listing, release_listing, NEWS_NONE, .object = listing};
    return true;
}
