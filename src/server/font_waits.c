#include "font_waits.h"

#include <stdlib.h>

#include "base/loop.h"
#include "font/freetype.h"

#define ASK_AGAIN (4 * MILLISECOND)

struct font_wait {
    struct session *session;
    struct lettering rest;
    int64_t width;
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

/* If the font cannot be loaded, the line finds that out when it runs again. */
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
    self->session->measured = (struct measured_line){wait->number, self->width};
    return STEP_DONE;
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
    *self = (struct font_wait){session, {self->text, text.length, session->pen.text_size}, 0};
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
    return start(wait, (struct wait){.step = step_text, .number = line_number}, session, text);
}
