/* The file of `kmsdraw show`, on its way to the daemon as lines of base64. */
#pragma once

#include "base/buffer.h"

struct upload {
    const char *name;
    int fd;
    bool has_ended;      /* nothing more is to be read */
    struct buffer bytes; /* not yet encoded */
};

/*
 * The path "-" is standard input. A JPEG is read and converted here; anything else is left for the
 * daemon to judge. Returns an exit status, having logged any failure. Close it either way.
 */
int upload_open(struct upload *upload, const char *path);
void upload_close(struct upload *upload);

/* Appends a line, or returns false if more must be read first, or nothing is left. */
bool upload_encode(struct upload *upload, struct buffer *text);
/* Reads once. A failure is logged, and ends the file. */
bool upload_read(struct upload *upload);
/* Leaves nothing to encode or read. */
void upload_abandon(struct upload *upload);
