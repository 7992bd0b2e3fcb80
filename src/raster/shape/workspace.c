#include "raster/prepared.h"

#include <stdint.h>
#include <stdlib.h>

#include "workspace.h"

struct workspace *workspace_create(void)
{
    return aligned_calloc(sizeof(struct workspace));
}

void workspace_destroy(struct workspace *workspace)
{
    aligned_free(workspace);
}

enum {
    ALIGNMENT = 64,
};

/* The byte before the memory says how far back the allocation starts. */
void *aligned_calloc(size_t size)
{
    uint8_t *start = calloc(1, size + ALIGNMENT);
    if (!start)
        return NULL;
    uint8_t skipped = (uint8_t)(ALIGNMENT - (uintptr_t)start % ALIGNMENT);
    start[skipped - 1] = skipped;
    return start + skipped;
}

void aligned_free(void *memory)
{
    uint8_t *bytes = memory;
    if (bytes)
        free(bytes - bytes[-1]);
}
