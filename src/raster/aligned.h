/* Clear memory at an address that suits vectors. Unlike memset, calloc leaves unused pages alone.
 */
#pragma once

#include <stddef.h>

/* NULL when memory runs out. */
void *aligned_calloc(size_t size);
/* Also takes NULL. */
void aligned_free(void *memory);
