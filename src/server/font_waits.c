#include "font_waits.h"

#include <stdlib.h>

#include "base/loop.h"
#include "font/freetype.h"
#include "font/wrap.h"

#define ASK_AGAIN (4 * MILLISECOND)

struct font_wait {
    struct session *session;
    struct lettering rest;
    int64_t width;
    struct wrapping wrapping;
    char text[];
};

static enum step paced(enum step step, struct progress *progress)
{
    if (step == STEP_BLOCKED)
        progress->deadline = loop_now() + ASK_AGAIN;
    return step;
}

static enum step step_font(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    struct font_wait *self = wait->object;
    (void)outbox;
    return paced(font_find(&self->session->pen.font, self->text, progress->problem), progress);
}

/* A failure is not the wait's to report: the line does that when it runs again. */
static enum step end_measuring(const struct wait *wait, enum step step)
{
    const struct font_wait *self = wait->object;
    struct measured_line *measured = &self->session->measured;
    measured->line_number = wait->number;
    measured->width = self->width;
    measured->result = step == STEP_DONE             ? MEASURED
                       : self->wrapping.lacks_memory ? MEMORY_FAILED
                                                     : FONT_FAILED;
    return STEP_DONE;
}

static enum step step_text(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    struct font_wait *self = wait->object;
    struct font *font = self->session->pen.font;
    struct glyph_run run;
    (void)outbox;
    enum step step = font_load_for(font, self->rest);
    if (step == STEP_MORE || step == STEP_BLOCKED)
        return paced(step, progress);
    if (step == STEP_DONE && font->lay_out(font, &self->rest, &run)) {
        self->width += glyph_run_width(&run);
        return STEP_MORE;
    }
    return end_measuring(wait, step);
}

static enum step step_textbox(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    struct font_wait *self = wait->object;
    (void)outbox;
    enum step step = font_wrap(self->session->pen.font, &self->wrapping);
    if (step == STEP_MORE || step == STEP_BLOCKED)
        return paced(step, progress);
    self->wrapping.textbox->is_wrapped = true;
    return end_measuring(wait, step);
}

/* The box that the session's line is waiting for, or NULL if that line is no `textbox`. */
static struct textbox *last_textbox(const struct session *session)
{
    const struct buffer *boxes = &session->measured.textboxes;
    size_t count = buffer_length(boxes) / sizeof(struct textbox);
    return count > 0 ? (struct textbox *)(void *)buffer_data(boxes) + count - 1 : NULL;
}

static void release(struct wait *wait)
{
    free(wait->object);
}

static bool start(struct wait *wait, struct wait kind, struct session *session, struct text text)
{
    struct font_wait *self = malloc(sizeof *self + text.length + 1);
    if (!self)
        return false;
    *self =
        (struct font_wait){session,
                           {self->text, text.length, session->pen.text_size},
                           .wrapping = {last_textbox(session), self->text, .length = text.length}};
    memcpy(self->text, text.bytes, text.length);
    self->text[text.length] = '\0';
    *wait = kind;
    wait->release = release;
    wait->is_own_work = true;
    wait->object = self;
    return true;
}

bool wait_for_font(struct wait *wait, struct session *session, struct text name)
{
    return start(wait, (struct wait){.step = step_font}, session, name);
}

bool wait_for_text(struct wait *wait, struct session *session, struct text text,
                   uint64_t line_number)
{
    struct wait kind = {.step = last_textbox(session) ? step_textbox : step_text,
                        .number = line_number};
    return start(wait, kind, session, text);
}
