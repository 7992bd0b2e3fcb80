#include "chunks.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    SMALL_CHUNK = 4096,
    /* From this size a chunk is mapped, as malloc() may keep what it is given back. */
    MAPPED_CHUNK = 64 * 1024,
    LARGE_CHUNK = 256 * 1024,
};

struct chunk {
    struct chunk *next;
    size_t size; /* with this header */
    size_t start, end;
    size_t bytes_of[REPLY_KINDS];
    char bytes[];
};

static void *map(size_t size)
{
    void *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return memory == MAP_FAILED ? NULL : memory;
}

static struct chunk *create_chunk(size_t size)
{
    struct chunk *chunk = size < MAPPED_CHUNK ? malloc(size) : map(size);
    if (chunk)
        *chunk = (struct chunk){.size = size};
    return chunk;
}

static void destroy_chunk(struct chunk *chunk)
{
    if (chunk && chunk->size >= MAPPED_CHUNK)
        munmap(chunk, chunk->size);
    else
        free(chunk);
}

static void set_held(struct chunks *chunks, size_t held)
{
    if (chunks->all_held)
        *chunks->all_held += held - chunks->held;
    chunks->held = held;
}

bool chunks_reserve(struct chunks *chunks)
{
    chunks->spare = create_chunk(SMALL_CHUNK);
    return chunks->spare != NULL;
}

void chunks_release(struct chunks *chunks)
{
    while (chunks->first)
        chunks_consume(chunks, chunks_front(chunks).length);
    destroy_chunk(chunks->spare);
    chunks->spare = NULL;
}

static void link_on(struct chunks *chunks, struct chunk *first, struct chunk *last)
{
    *(chunks->last ? &chunks->last->next : &chunks->first) = first;
    chunks->last = last;
}

static bool append(struct chunks *chunks, enum reply_kind kind, struct text text, size_t usual_size)
{
    struct chunk *chunk = chunks->last;
    if (text.length == 0)
        return true;
    if (!chunk || sizeof *chunk + chunk->end + text.length > chunk->size) {
        size_t size = sizeof *chunk + text.length;
        size = size > usual_size ? size : usual_size;
        chunk = size == SMALL_CHUNK && chunks->spare ? chunks->spare : create_chunk(size);
        if (!chunk)
            return false;
        chunks->spare = chunk == chunks->spare ? NULL : chunks->spare;
        link_on(chunks, chunk, chunk);
        set_held(chunks, chunks->held + size);
    }
    memcpy(chunk->bytes + chunk->end, text.bytes, text.length);
    chunk->end += text.length;
    chunk->bytes_of[kind] += text.length;
    chunks->bytes_of[kind] += text.length;
    return true;
}

bool chunks_append(struct chunks *chunks, enum reply_kind kind, const void *bytes, size_t size)
{
    return append(chunks, kind, (struct text){bytes, size}, SMALL_CHUNK);
}

bool chunks_append_file(struct chunks *chunks, const void *bytes, size_t size)
{
    return append(chunks, REPLY_ANSWER, (struct text){bytes, size},
                  chunks->held < MAPPED_CHUNK ? SMALL_CHUNK : LARGE_CHUNK);
}

void chunks_splice(struct chunks *chunks, struct chunks *from)
{
    if (!from->first)
        return;
    link_on(chunks, from->first, from->last);
    from->first = from->last = NULL;
    for (size_t kind = 0; kind < REPLY_KINDS; kind++) {
        chunks->bytes_of[kind] += from->bytes_of[kind];
        from->bytes_of[kind] = 0;
    }
    set_held(chunks, chunks->held + from->held);
    set_held(from, 0);
}

struct text chunks_front(const struct chunks *chunks)
{
    const struct chunk *chunk = chunks->first;
    return (struct text){chunk->bytes + chunk->start, chunk->end - chunk->start};
}

void chunks_consume(struct chunks *chunks, size_t size)
{
    struct chunk *chunk = chunks->first;
    chunk->start += size;
    if (chunk->start < chunk->end)
        return;
    chunks->first = chunk->next;
    chunks->last = chunk->next ? chunks->last : NULL;
    for (size_t kind = 0; kind < REPLY_KINDS; kind++)
        chunks->bytes_of[kind] -= chunk->bytes_of[kind];
    set_held(chunks, chunks->held - chunk->size);
    if (chunks->spare || chunk->size != SMALL_CHUNK) {
        destroy_chunk(chunk);
        return;
    }
    *chunk = (struct chunk){.size = SMALL_CHUNK};
    chunks->spare = chunk;
}
