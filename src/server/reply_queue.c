#include "reply_queue.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

enum {
    SMALL_BLOCK = 4096,
    /* From this size a block is mapped, as free() might not return its memory to the system. */
    MAPPED_BLOCK = 64 * 1024,
    LARGE_BLOCK = 256 * 1024,
};

struct reply_block {
    struct reply_block *next;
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

static struct reply_block *create_block(size_t size)
{
    struct reply_block *block = size < MAPPED_BLOCK ? malloc(size) : map(size);
    if (block)
        *block = (struct reply_block){.size = size};
    return block;
}

static void destroy_block(struct reply_block *block)
{
    if (block && block->size >= MAPPED_BLOCK)
        munmap(block, block->size);
    else
        free(block);
}

static void set_held(struct reply_queue *queue, size_t held)
{
    if (queue->all_held)
        *queue->all_held += held - queue->held;
    queue->held = held;
}

bool reply_queue_reserve(struct reply_queue *queue)
{
    queue->spare = create_block(SMALL_BLOCK);
    return queue->spare != NULL;
}

void reply_queue_release(struct reply_queue *queue)
{
    while (queue->first)
        reply_queue_consume(queue, reply_queue_front(queue).length);
    destroy_block(queue->spare);
    queue->spare = NULL;
}

static void link_on(struct reply_queue *queue, struct reply_block *first, struct reply_block *last)
{
    *(queue->last ? &queue->last->next : &queue->first) = first;
    queue->last = last;
}

static bool append(struct reply_queue *queue, enum reply_kind kind, struct text text,
                   size_t usual_size)
{
    struct reply_block *block = queue->last;
    if (text.length == 0)
        return true;
    if (!block || sizeof *block + block->end + text.length > block->size) {
        size_t size = sizeof *block + text.length;
        size = size > usual_size ? size : usual_size;
        block = size == SMALL_BLOCK && queue->spare ? queue->spare : create_block(size);
        if (!block)
            return false;
        queue->spare = block == queue->spare ? NULL : queue->spare;
        link_on(queue, block, block);
        set_held(queue, queue->held + size);
    }
    memcpy(block->bytes + block->end, text.bytes, text.length);
    block->end += text.length;
    block->bytes_of[kind] += text.length;
    queue->bytes_of[kind] += text.length;
    return true;
}

bool reply_queue_append(struct reply_queue *queue, enum reply_kind kind, const void *bytes,
                        size_t size)
{
    return append(queue, kind, (struct text){bytes, size}, SMALL_BLOCK);
}

bool reply_queue_append_file(struct reply_queue *queue, const void *bytes, size_t size)
{
    return append(queue, REPLY_ANSWER, (struct text){bytes, size},
                  queue->held < MAPPED_BLOCK ? SMALL_BLOCK : LARGE_BLOCK);
}

void reply_queue_splice(struct reply_queue *queue, struct reply_queue *from)
{
    if (!from->first)
        return;
    link_on(queue, from->first, from->last);
    from->first = from->last = NULL;
    for (size_t kind = 0; kind < REPLY_KINDS; kind++) {
        queue->bytes_of[kind] += from->bytes_of[kind];
        from->bytes_of[kind] = 0;
    }
    set_held(queue, queue->held + from->held);
    set_held(from, 0);
}

struct text reply_queue_front(const struct reply_queue *queue)
{
    const struct reply_block *block = queue->first;
    return (struct text){block->bytes + block->start, block->end - block->start};
}

void reply_queue_consume(struct reply_queue *queue, size_t size)
{
    struct reply_block *block = queue->first;
    block->start += size;
    if (block->start < block->end)
        return;
    queue->first = block->next;
    queue->last = block->next ? queue->last : NULL;
    for (size_t kind = 0; kind < REPLY_KINDS; kind++)
        queue->bytes_of[kind] -= block->bytes_of[kind];
    set_held(queue, queue->held - block->size);
    if (queue->spare || block->size != SMALL_BLOCK) {
        destroy_block(block);
        return;
    }
    *block = (struct reply_block){.size = SMALL_BLOCK};
    queue->spare = block;
}
