#include "base/large_memory.h"

#include <sys/mman.h>

void *large_memory_resize(void *memory, size_t size, size_t new_size)
{
    memory = memory
                 ? mremap(memory, size, new_size, MREMAP_MAYMOVE)
                 : mmap(NULL, new_size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (memory == MAP_FAILED)
        return NULL;
    madvise(memory, new_size, MADV_HUGEPAGE);
    return memory;
}

void large_memory_free(void *memory, size_t size)
{
    if (memory)
        munmap(memory, size);
}
