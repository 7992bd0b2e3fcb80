/* One thread's working memory. Only the pages that drawing needs become resident. */
#pragma once

struct workspace;

/* NULL when memory runs out. */
struct workspace *workspace_create(void);
/* Also takes NULL. */
void workspace_destroy(struct workspace *workspace);
