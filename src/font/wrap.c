#include "font/wrap.h"

#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"
#include "breaks.h"
#include "font/freetype.h"

enum {
    TAB_SPACES = 8,
};

static bool is_counting(const struct wrapping *self)
{
    return self->textbox->align_y != ALIGN_TOP && self->line_count == 0;
}

static int64_t top_of_line(const struct wrapping *self, int32_t height)
{
    const struct textbox *textbox = self->textbox;
    int64_t spare = box_height(textbox->box) - self->line_count * height;
    int64_t above = textbox->align_y == ALIGN_TOP      ? 0
                    : textbox->align_y == ALIGN_MIDDLE ? floor_div(spare, 2)
                                                       : spare;
    return textbox->box.y0 + above + self->line * height;
}

/* The rows where a line may have its top and still show. Ink can stray a line's height from it. */
static struct box shown_tops(const struct textbox *textbox, int32_t height)
{
    return (struct box){.y0 = max32(textbox->box.y0 - height + 1, textbox->visible.y0 - 2 * height),
                        .y1 = min32(textbox->box.y1, textbox->visible.y1 + height)};
}

static bool add_piece(struct wrapping *self, size_t length, int32_t height)
{
    struct textbox *textbox = self->textbox;
    int64_t top = top_of_line(self, height);
    if (length == 0 || is_counting(self) || top < shown_tops(textbox, height).y0)
        return true;
    if (textbox->piece_count == self->piece_room) {
        size_t room = 2 * self->piece_room + 16;
        struct text_piece *pieces = realloc(textbox->pieces, room * sizeof *pieces);
        if (!pieces)
            return false;
        textbox->pieces = pieces;
        self->piece_room = room;
    }
    textbox->pieces[textbox->piece_count++] = (struct text_piece){
        (uint32_t)self->at, (uint32_t)length, textbox->box.x0 + (int32_t)self->x, (int32_t)top};
    return true;
}

/* Aligns the line's pieces, now that its width is known. */
static void end_line(struct wrapping *self)
{
    struct textbox *textbox = self->textbox;
    int64_t spare = box_width(textbox->box) - self->x;
    int64_t shift = textbox->align_x == ALIGN_LEFT     ? 0
                    : textbox->align_x == ALIGN_CENTER ? floor_div(spare, 2)
                                                       : spare;
    for (; self->line_start < textbox->piece_count; self->line_start++) {
        struct text_piece *piece = &textbox->pieces[self->line_start];
        piece->x =
            (int32_t)(piece->x + shift > -COORDINATE_REACH ? piece->x + shift : -COORDINATE_REACH);
    }
    self->line++;
    self->x = 0;
}

static void start_paragraph(struct wrapping *self, size_t at)
{
    const char *end = memmem(self->text + at, self->length - at, UTF8_LINE_SEPARATOR,
                             strlen(UTF8_LINE_SEPARATOR));
    self->at = at;
    self->paragraph_end = end ? (size_t)(end - self->text) : self->length;
}

/* False if the next stop is past the box. */
static bool move_to_tab_stop(struct wrapping *self, struct font *font)
{
    int64_t apart =
        TAB_SPACES * (int64_t)max32(1, font_text_width(font, self->textbox->text_size, " ", 1));
    int64_t stop = (self->x / apart + 1) * apart;
    if (stop > box_width(self->textbox->box))
        return false;
    self->x = stop;
    return true;
}

/* Takes a tab or a piece from a paragraph that has more. STEP_DONE if the line is then full. */
static enum step continue_line(struct wrapping *self, struct font *font, int32_t height)
{
    if (self->text[self->at] == '\t') {
        self->at++;
        return move_to_tab_stop(self, font) ? STEP_MORE : STEP_DONE;
    }
    struct lettering rest = {self->text + self->at, self->paragraph_end - self->at,
                             self->textbox->text_size};
    int32_t room = box_width(self->textbox->box) - (int32_t)self->x;
    struct lettering window = break_window(rest, room);
    enum step loading = font_load_for(font, window);
    if (loading != STEP_DONE)
        return loading;
    struct fit fit = break_fit(font, rest, window.length, room, self->x == 0);
    self->lacks_memory = !add_piece(self, fit.length, height);
    self->at += fit.length + fit.skipped;
    self->x += fit.width;
    return self->lacks_memory ? STEP_FAILED : fit.fills_line ? STEP_DONE : STEP_MORE;
}

enum step font_wrap(struct font *font, struct wrapping *self)
{
    const struct textbox *textbox = self->textbox;
    enum step step = font_load_for(font, (struct lettering){"", 0, textbox->text_size});
    if (step != STEP_DONE || box_is_empty(textbox->visible) ||
        textbox->piece_count > TEXT_PIECE_LIMIT)
        return step;
    int32_t height = font->metrics(font, textbox->text_size).height;
    if (!is_counting(self) && top_of_line(self, height) > shown_tops(textbox, height).y1)
        return STEP_DONE;
    if (self->at == 0)
        start_paragraph(self, 0);
    step = self->at < self->paragraph_end ? continue_line(self, font, height) : STEP_DONE;
    if (step != STEP_DONE)
        return step;
    end_line(self);
    if (self->at == self->paragraph_end && self->at < self->length)
        start_paragraph(self, self->at + strlen(UTF8_LINE_SEPARATOR));
    if (self->at < self->length)
        return STEP_MORE;
    if (!is_counting(self))
        return STEP_DONE;
    self->line_count = self->line;
    self->line = 0;
    self->at = 0;
    return STEP_MORE;
}
