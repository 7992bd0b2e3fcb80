#include "dumb.h"

#include <errno.h>
#include <signal.h>
#include <sys/mman.h>

#include "plane.h"

enum {
    /* Two pages and a cursor for each output, and one more while a mode is being set. */
    MAPPING_LIMIT = 3 * OUTPUT_LIMIT + 1,
};

static volatile struct mapping {
    uint8_t *start;
    size_t size;
} mappings[MAPPING_LIMIT];

/* A vanished card's memory may fault before udev tells us. Plain pages then take its place. */
static void replace_lost_mapping(int number, siginfo_t *info, void *context)
{
    (void)context;
    for (size_t i = 0; i < MAPPING_LIMIT && info->si_code > 0; i++) {
        if ((uintptr_t)info->si_addr - (uintptr_t)mappings[i].start < mappings[i].size &&
            mmap(mappings[i].start, mappings[i].size, PROT_READ | PROT_WRITE,
                 MAP_FIXED | MAP_PRIVATE | MAP_ANONYMOUS, -1, 0) != MAP_FAILED)
            return;
    }
    signal(number, SIG_DFL);
    raise(number);
}

static void record_mapping(const uint8_t *old_start, uint8_t *start, size_t size)
{
    struct sigaction action = {.sa_sigaction = replace_lost_mapping, .sa_flags = SA_SIGINFO};
    sigaction(SIGBUS, &action, NULL);
    for (size_t i = 0; i < MAPPING_LIMIT; i++) {
        if (mappings[i].start == old_start) {
            mappings[i].start = start;
            mappings[i].size = size;
            return;
        }
    }
}

static void *map(int fd, const struct drm_mode_create_dumb *buffer)
{
    struct drm_mode_map_dumb request = {.handle = buffer->handle};
    if (drmIoctl(fd, DRM_IOCTL_MODE_MAP_DUMB, &request) != 0)
        return MAP_FAILED;
    return mmap(NULL, (size_t)buffer->size, PROT_READ | PROT_WRITE, MAP_SHARED, fd,
                (off_t)request.offset);
}

bool dumb_create(int fd, int32_t width, int32_t height, enum pixel_format format, struct page *page)
{
    struct drm_mode_create_dumb buffer = {.width = (uint32_t)width,
                                          .height = (uint32_t)height,
                                          .bpp = (uint32_t)format_layouts[format].pixel_size * 8};
    if (drmIoctl(fd, DRM_IOCTL_MODE_CREATE_DUMB, &buffer) != 0)
        return false;
    *page = (struct page){.handle = buffer.handle};
    void *memory = map(fd, &buffer);
    if (memory == MAP_FAILED) {
        dumb_destroy(fd, page);
        return false;
    }
    page->surface = surface_over(memory, width, height, buffer.pitch, format);
    page->size = (size_t)buffer.size;
    record_mapping(NULL, memory, page->size);
    /* Some drivers hand out video memory as its last user left it. */
    memset(memory, 0, page->size);
    page_make_opaque(page);
    return true;
}

bool dumb_add_framebuffer(int fd, struct page *page)
{
    const struct surface *surface = &page->surface;
    uint32_t handles[4] = {page->handle};
    uint32_t pitches[4] = {(uint32_t)surface->step_y};
    uint32_t offsets[4] = {0};
    return drmModeAddFB2(fd, (uint32_t)surface->width, (uint32_t)surface->height,
                         format_codes[surface->format], handles, pitches, offsets,
                         &page->framebuffer, 0) == 0;
}

void dumb_destroy(int fd, struct page *page)
{
    int saved_errno = errno;
    struct drm_mode_destroy_dumb request = {.handle = page->handle};
    if (page->framebuffer)
        drmModeRmFB(fd, page->framebuffer);
    record_mapping(page->surface.origin, NULL, 0);
    page_unmap(page);
    if (request.handle)
        drmIoctl(fd, DRM_IOCTL_MODE_DESTROY_DUMB, &request);
    errno = saved_errno;
}
