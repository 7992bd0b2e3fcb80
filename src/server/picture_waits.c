#include "picture_waits.h"

#include <stdio.h>
#include <stdlib.h>
#include <zlib.h>

#include "protocol/text.h"
#include "render/readback.h"
#include "render/screenshot.h"

static bool add_to_crc(void *data, const uint8_t *rgb, size_t size, struct problem *problem)
{
    struct wait *wait = data;
    (void)problem;
    wait->number = crc32((uLong)wait->number, rgb, (uInt)size);
    return true;
}

static enum step step_crc(struct wait *wait, struct outbox *outbox, struct progress *progress)
{
    char line[16];
    enum step step = readback_step(wait->object, add_to_crc, wait, progress->problem);
    if (step != STEP_DONE)
        return step;
    snprintf(line, sizeof line, "ok %08x\n", (uint32_t)wait->number);
    return outbox_add_answer(outbox, text_of(line)) || problem_out_of_memory(progress->problem)
               ? STEP_DONE
               : STEP_FAILED;
}

static void release_crc(struct wait *wait)
{
    readback_end(wait->object);
    free(wait->object);
}

static bool wait_for_crc(struct wait *wait, struct renderer *renderer, size_t output,
                         struct picture_query query)
{
    struct readback *readback = malloc(sizeof *readback);
    if (!readback)
        return false;
    *readback = (struct readback){
        .renderer = renderer, .output = output, .box = query.box, .is_deep = query.is_deep};
    *wait = (struct wait){step_crc, release_crc, NEWS_PROGRESS, .object = readback,
                          .number = crc32(0, NULL, 0)};
    return true;
}

struct screenshot_wait {
    struct screenshot *screenshot;
    struct reply_queue file; /* held back, so that a failure sends no part of it */
    struct reply_memory *memory;
    size_t most; /* bytes that the file can grow to */
    bool is_promised;
};

static bool append_to_file(void *file, const void *bytes, size_t size)
{
    return reply_queue_append_file(file, bytes, size);
}

/*
 * Fails only if finished replies fill the limit. Memory that is promised to other screenshots is
 * worth waiting for, because their files may turn out small, or be read at once.
 */
static enum step claim_memory(struct screenshot_wait *self, struct problem *problem)
{
    struct reply_memory *memory = self->memory;
    if (memory->held >= ALL_UNREAD_LIMIT) {
        problem_set(problem,
                    "unread replies together are at their limit of %d MiB; close the clients that "
                    "do not read",
                    ALL_UNREAD_LIMIT >> 20);
        return STEP_FAILED;
    }
    if (memory->promised > 0 && memory->held + memory->promised + self->most > ALL_UNREAD_LIMIT)
        return STEP_BLOCKED;
    memory->promised += self->most;
    self->is_promised = true;
    return STEP_DONE;
}

static enum step step_screenshot(struct wait *wait, struct outbox *outbox,
                                 struct progress *progress)
{
    struct screenshot_wait *self = wait->object;
    enum step step = self->is_promised ? STEP_DONE : claim_memory(self, progress->problem);
    if (step == STEP_DONE)
        step = screenshot_step(self->screenshot, progress->problem);
    if (step == STEP_DONE)
        reply_queue_splice(&outbox->queue, &self->file);
    return step;
}

static void release_screenshot(struct wait *wait)
{
    struct screenshot_wait *self = wait->object;
    self->memory->promised -= self->is_promised ? self->most : 0;
    screenshot_destroy(self->screenshot);
    reply_queue_release(&self->file);
    free(self);
}

static bool wait_for_screenshot(struct wait *wait, struct renderer *renderer, size_t output,
                                struct picture_query query, struct reply_memory *memory)
{
    struct screen screen = renderer_screen(renderer, output);
    struct screenshot_wait *self = malloc(sizeof *self);
    if (!self)
        return false;
    *self = (struct screenshot_wait){
        .screenshot = screenshot_create(renderer, output, query, append_to_file, &self->file),
        .memory = memory,
        .most = (query.is_deep ? 6 : 3) * (size_t)screen.width * (size_t)screen.height};
    if (!self->screenshot) {
        free(self);
        return false;
    }
    *wait = (struct wait){step_screenshot, release_screenshot, NEWS_PROGRESS, .object = self};
    return true;
}

static bool print_color(struct color color, bool is_deep, struct buffer *reply)
{
    if (is_deep)
        return buffer_printf(reply, "ok #%04x%04x%04x\n", color.red, color.green, color.blue);
    return buffer_printf(reply, "ok #%06x\n", color_to_rgb(color));
}

bool picture_answer(struct wait *wait, struct renderer *renderer, size_t output,
                    struct picture_query query, struct reply_memory *memory, struct buffer *reply)
{
    if (query.answer == ANSWER_COLOR)
        return print_color(renderer_get(renderer, output, query.box.x0, query.box.y0),
                           query.is_deep, reply);
    return query.answer == ANSWER_CRC ? wait_for_crc(wait, renderer, output, query)
                                      : wait_for_screenshot(wait, renderer, output, query, memory);
}
