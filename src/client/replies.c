/* Finds where each reply ends. A screenshot has no line end: its own format gives its size. */
#include "replies.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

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

static size_t ppm_size(const char *bytes, size_t length)
{
    static const char header_end[] = "\n255\n";
    const char *found = memmem(bytes, length, header_end, strlen(header_end));
    if (!found)
        return 0;
    char *after_width;
    size_t width = strtoul(bytes + strlen("P6\n"), &after_width, 10);
    size_t size =
        (size_t)(found - bytes) + strlen(header_end) + 3 * width * strtoul(after_width, NULL, 10);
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
        connection->reply_size =
            is_png ? png_size((const uint8_t *)bytes, length) : ppm_size(bytes, length);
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
