/*
 * Preloaded into a headless daemon with one thread. Any access to a card's page faults, is counted,
 * and is then let through for one instruction. One that both loads and stores counts as a store.
 */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "reads.h"

#ifdef __x86_64__

enum {
    PAGE = 4096,
    FAULT_WAS_A_WRITE = 2,
    TRAP_FLAG = 0x100,
};

static volatile struct card_counts *counts;
/* An instruction may straddle two. */
static char *open_pages[2];
static volatile size_t open_count;

static void let_through(int number, siginfo_t *info, void *context)
{
    greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
    if (info->si_code != SEGV_ACCERR || open_count == COUNT_OF(open_pages)) {
        signal(number, SIG_DFL);
        return;
    }
    ++*(registers[REG_ERR] & FAULT_WAS_A_WRITE ? &counts->stores : &counts->loads);
    open_pages[open_count] = (char *)info->si_addr - (uintptr_t)info->si_addr % PAGE;
    mprotect(open_pages[open_count++], PAGE, PROT_READ | PROT_WRITE);
    registers[REG_EFL] |= TRAP_FLAG;
}

static void close_again(int number, siginfo_t *info, void *context)
{
    (void)number, (void)info;
    while (open_count > 0)
        mprotect(open_pages[--open_count], PAGE, PROT_NONE);
    ((ucontext_t *)context)->uc_mcontext.gregs[REG_EFL] &= ~TRAP_FLAG;
}

static void *map(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
    /* NOLINTNEXTLINE(performance-no-int-to-ptr) */
    return (void *)syscall(SYS_mmap, address, size, protection, flags, fd, offset);
}

__attribute__((constructor)) static void start(void)
{
    const char *path = getenv(COUNTS_VARIABLE);
    counts = map(NULL, sizeof *counts, PROT_READ | PROT_WRITE, MAP_SHARED,
                 path ? open(path, O_RDWR) : -1, 0);
    sigaction(SIGSEGV, &(struct sigaction){.sa_sigaction = let_through, .sa_flags = SA_SIGINFO},
              NULL);
    sigaction(SIGTRAP, &(struct sigaction){.sa_sigaction = close_again, .sa_flags = SA_SIGINFO},
              NULL);
}

/* The card's pages are the only shared memory that the daemon can write. */
void *mmap(void *address, size_t size, int protection, int flags, int fd, off_t offset)
{
    bool is_card = flags & MAP_SHARED && protection & PROT_WRITE;
    void *memory = map(address, size, is_card ? PROT_NONE : protection, flags, fd, offset);
    if (is_card && memory != MAP_FAILED) {
        uint64_t before = counts->loads;
        (void)*(volatile char *)memory;
        counts->own_loads += counts->loads - before;
        counts->loads = before;
    }
    return memory;
}

#endif
