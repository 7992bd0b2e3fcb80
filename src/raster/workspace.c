#include "raster/workspace.h"

#include <stdlib.h>

#include "workspace_memory.h"

struct workspace *workspace_create(void)
{
    return calloc(1, sizeof(struct workspace));
}

void workspace_destroy(struct workspace *workspace)
{
    free(workspace);
}
