#include "raster/workspace.h"

#include "aligned.h"
#include "workspace_memory.h"

struct workspace *workspace_create(void)
{
    return aligned_calloc(sizeof(struct workspace));
}

void workspace_destroy(struct workspace *workspace)
{
    aligned_free(workspace);
}
