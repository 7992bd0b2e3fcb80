/* Turns one connection's lines into pen changes, drawings, replies and requests. No I/O. */
#pragma once

#include <iconv.h>
#include <stdlib.h>

#include "protocol/image_body.h"
#include "protocol/request.h"
#include "raster/textbox.h"
#include "render/list.h"

struct code_page {
    bool is_set;
    iconv_t converter;
};

/* The answer to RUN_NEEDS_FONTS. */
struct measured_line {
    uint64_t line_number;
    enum {
        MEASURED,
        FONT_FAILED,
        MEMORY_FAILED
    } result;
    int64_t width;
    /* While a `textbox` line is under way: a struct textbox for each output so far. */
    struct buffer textboxes;
};

static inline void measured_line_release(struct measured_line *measured)
{
    struct textbox *boxes = (void *)buffer_data(&measured->textboxes);
    for (size_t i = 0; i < buffer_length(&measured->textboxes) / sizeof *boxes; i++)
        free(boxes[i].pieces);
    buffer_release(&measured->textboxes);
}

struct session {
    struct pen pen;
    struct point origin;
    size_t output; /* an index into the display's outputs */
    /* Under `output all`, that is 0, and each output has a struct placement here. */
    bool all_outputs;
    struct buffer placements;
    bool has_trail;
    struct trail trail;
    enum align_x align_x;
    enum align_y align_y;
    struct color background; /* of text; transparent when off */

    /* `reset` restores all of the above. */
    struct font *starting_font; /* NULL to check text commands without any font */
    uint64_t frame_line;        /* where the open frame began, or 0 */
    struct code_page code_page;
    struct measured_line measured;
    struct image_body image_body;
};

static inline struct session session_start(struct font *font)
{
    struct session session = {.pen = PEN_DEFAULT, .starting_font = font};
    session.pen.font = font;
    return session;
}

void session_release(struct session *session);

/* What `%` can make differ from one output to another. */
struct placement {
    struct box clip, image_box;
    struct point origin;
    fixed width;
    int32_t text_size;
    bool has_trail;
    struct trail trail;
};

static inline struct placement placement_of(const struct session *session)
{
    return (struct placement){session->pen.clip,  session->image_body.box, session->origin,
                              session->pen.width, session->pen.text_size,  session->has_trail,
                              session->trail};
}

static inline void session_place(struct session *session, size_t output,
                                 const struct placement *placement)
{
    session->output = output;
    session->pen.clip = placement->clip;
    session->image_body.box = placement->image_box;
    session->origin = placement->origin;
    session->pen.width = placement->width;
    session->pen.text_size = placement->text_size;
    session->has_trail = placement->has_trail;
    session->trail = placement->trail;
}

#define ALL_OUTPUTS SIZE_MAX

/* Takes an index or ALL_OUTPUTS. */
void session_choose_output(struct session *session, size_t output);

/* Memory that the commands of all sessions use in turn. Zeroed, it is ready. */
struct scratch {
    struct buffer line, scan, points, reply;
    size_t image_bytes; /* that all their pictures hold */
};

void scratch_release(struct scratch *scratch);

/* What a session's lines run with, and what comes of them. */
struct run {
    struct session *session;
    struct scratch *scratch;
    /* Of the pen's output, or of each in turn under `output all`. NULL before the first monitor. */
    const struct screen *screen;
    size_t screen_count;
    struct list *list; /* takes the drawing; empty unless it is held for a frame */
    bool list_is_held;
    bool takes_answers;
    bool takes_one_command; /* so that the caller can judge it */
    /* With NULL, only the base64 of a picture is checked. */
    struct decoder *(*create_decoder)(struct image_account account);
    struct problem *problem;

    struct request request;
    uint64_t commands; /* grows by one for each that has run or failed */
    /* 0 for the last line taken. A picture's errors belong to its `image` line. */
    uint64_t failed_line;
};

/* Why the lines stopped. Whatever the reason, the list may have grown. */
enum run_end {
    RUN_PAUSED,
    RUN_NEEDS_INPUT,
    RUN_NEEDS_ROOM,  /* the next line is a query, and answers cannot be taken */
    RUN_NEEDS_FONTS, /* the next line can run once the request's text has been measured */
    RUN_REQUESTED,   /* the last line left a request, or a reply in the scratch */
    RUN_FAILED,      /* the last line changed nothing, and set the problem */
};

/*
 * Runs and takes the reader's lines, up to a millisecond's worth. A line that answers, fails or
 * makes a request runs only once earlier drawing is out of the way: the list has none, or is held.
 */
enum run_end session_run(struct run *run, struct reader *reader);

/* What may follow this word, as help shows it. NULL unless it is a command's first word, alone. */
const char *usage_after(const char *word);
