/* Finds where each reply ends. A screenshot has no line end: its own format gives its size. */
#include "replies.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "image/file_header.h"

enum {
    PNG_SIGNATURE_SIZE = 8,
    PNG_CHUNK_OVERHEAD = 12,
};

/* These two return 0 if the image has not all arrived. */
static size_t png_size(const uint8_t *bytes, size_t length)
{
    for (size_t at = PNG_SIGNATURE_SIZE; at + PNG_CHUNK_OVERHEAD <= length;) {
        const uint8_t *chunk = bytes + at;
        at += PNG_CHUNK_OVERHEAD + ((size_t)chunk[1] << 16 | (size_t)chunk[2] << 8 | chunk[3]) +
              ((size_t)chunk[0] << 24);
        if (memcmp(chunk + 4, "IEND", 4) == 0)
            return at <= length ? at : 0;
    }
    return 0;
}

static size_t ppm_size(const uint8_t *bytes, size_t length)
{
    struct netpbm_header header = {0};
    struct problem unused;
    size_t at = MAGIC_SIZE;
    for (enum step step = STEP_MORE; step != STEP_DONE; at++) {
        if (at == length || (step = netpbm_header_take(&header, bytes[at], &unused)) == STEP_FAILED)
            return 0;
    }
    size_t size = at + 3 * netpbm_level_size(&header) * header.width * header.height;
    return size <= length ? size : 0;
}

static struct reply classify(const char *line)
{
    struct reply reply = {.kind = REPLY_ITEM, .text = line};
    if (strcmp(line, "ok") == 0 || strncmp(line, "ok ", 3) == 0) {
        reply = (struct reply){.kind = REPLY_OK, .text = line + (line[2] ? 3 : 2)};
    } else if (strncmp(line, "event ", 6) == 0) {
        reply.kind = REPLY_EVENT;
    } else if (strncmp(line, "error ", 6) == 0) {
        char *end;
        reply = (struct reply){.kind = REPLY_ERROR, .line = strtoull(line + 6, &end, 10)};
        reply.text = end + strspn(end, ": ");
    }
    reply.length = strlen(reply.text);
    return reply;
}

bool reply_take(struct connection *connection, struct reply *reply)
{
    buffer_consume(&connection->incoming, connection->reply_size);
    connection->reply_size = 0;
    char *bytes = buffer_data(&connection->incoming);
    size_t length = buffer_length(&connection->incoming);
    char *line_end = length > 0 ? memchr(bytes, '\n', length) : NULL;
    if (!line_end)
        return false;

    bool is_png = (uint8_t)*bytes == 0x89;
    if (is_png || strncmp(bytes, "P6\n", 3) == 0) {
        connection->reply_size = (is_png ? png_size : ppm_size)((const uint8_t *)bytes, length);
        *reply =
            (struct reply){.kind = REPLY_IMAGE, .text = bytes, .length = connection->reply_size};
        return connection->reply_size > 0;
    }
    *line_end = '\0';
    connection->reply_size = (size_t)(line_end - bytes) + 1;
    *reply = classify(bytes);
    return true;
}

bool reply_await(struct connection *connection, struct reply *reply)
{
    while (!reply_take(connection, reply)) {
        if (connection->closed)
            return false;
        connection_exchange(connection, -1);
    }
    return true;
}
