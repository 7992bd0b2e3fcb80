#include "support.h"

#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "../../src/render/batch.h"

enum {
    UNTOUCHED = 0xa5,
    PADDING_PIXELS = 3,
};

/* SplitMix64. */
uint64_t random_next(uint64_t *seed)
{
    uint64_t value = *seed += UINT64_C(0x9e3779b97f4a7c15);
    value = (value ^ value >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    value = (value ^ value >> 27) * UINT64_C(0x94d049bb133111eb);
    return value ^ value >> 31;
}

int32_t random_between(uint64_t *seed, int32_t low, int32_t high)
{
    return (int32_t)(low + (int64_t)(random_next(seed) % (uint64_t)((int64_t)high - low + 1)));
}

struct box random_box(uint64_t *seed, struct box bounds)
{
    int32_t x0 = random_between(seed, bounds.x0, bounds.x1);
    int32_t y0 = random_between(seed, bounds.y0, bounds.y1);
    int32_t x1 = random_between(seed, bounds.x0, bounds.x1);
    return box_between(x0, y0, x1, random_between(seed, bounds.y0, bounds.y1));
}

struct line numbered_line(int32_t code)
{
    return (struct line){(code & 15) - 3, (code >> 4 & 15) - 3, (code >> 8 & 15) - 3,
                         (code >> 12) - 3};
}

static int32_t within_limit(int32_t value)
{
    return max32(-COORDINATE_LIMIT, min32(COORDINATE_LIMIT, value));
}

struct line random_line(uint64_t *seed, struct box bounds)
{
    int32_t reach = 1 << random_between(seed, 1, 20);
    int32_t x = random_between(seed, bounds.x0 - 2, bounds.x1 + 2);
    int32_t y = random_between(seed, bounds.y0 - 2, bounds.y1 + 2);
    int32_t dx = random_between(seed, -reach, reach);
    int32_t dy = random_between(seed, -reach, reach);
    int32_t before = random_between(seed, 0, 4);
    int32_t after = random_between(seed, 0, 4);
    return (struct line){within_limit(x - dx * before / 4), within_limit(y - dy * before / 4),
                         within_limit(x + dx * after / 4), within_limit(y + dy * after / 4)};
}

static size_t page_size(void)
{
    return (size_t)sysconf(_SC_PAGESIZE);
}

static void set_pixel_bytes(const struct guarded *guarded, int value)
{
    const struct surface *rows = &guarded->unrotated;
    for (int32_t y = 0; y < rows->height; y++)
        memset(surface_address(rows, 0, y), value, (size_t)(rows->width * rows->step_x));
}

struct guarded guarded_create(int32_t width, int32_t height, enum pixel_format format,
                              enum rotation rotation)
{
    bool sideways = rotation == ROTATE_90 || rotation == ROTATE_270;
    int32_t columns = sideways ? height : width;
    int32_t rows = sideways ? width : height;
    size_t pixel_size = format_layouts[format].pixel_size;
    size_t pitch = ((size_t)columns + PADDING_PIXELS) * pixel_size;
    size_t size = pitch * (size_t)rows - PADDING_PIXELS * pixel_size;
    size_t page = page_size();
    size_t usable = (size + page - 1) / page * page;

    struct guarded guarded = {.mapping_size = usable + 2 * page};
    guarded.mapping =
        mmap(NULL, guarded.mapping_size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_true(guarded.mapping != MAP_FAILED);
    assert_int_equal(mprotect(guarded.mapping + page, usable, PROT_READ | PROT_WRITE), 0);
    memset(guarded.mapping + page, UNTOUCHED, usable);
    /* The pixels touch the guard after them or, for half of the layouts, the one before. */
    size_t slack = ((unsigned)rotation + (unsigned)format) % 2 == 0 ? usable - size : 0;
    guarded.unrotated = surface_over(guarded.mapping + page + slack, columns, rows, pitch, format);
    guarded.surface = surface_rotated(&guarded.unrotated, rotation);
    guarded_clear(&guarded);
    return guarded;
}

void guarded_destroy(struct guarded *guarded)
{
    size_t page = page_size();
    const uint8_t *usable = guarded->mapping + page;
    set_pixel_bytes(guarded, UNTOUCHED);
    assert_int_equal(usable[0], UNTOUCHED);
    assert_true(memcmp(usable, usable + 1, guarded->mapping_size - 2 * page - 1) == 0);
    munmap(guarded->mapping, guarded->mapping_size);
}

void guarded_clear(const struct guarded *guarded)
{
    set_pixel_bytes(guarded, 0);
}

bool guarded_equal(const struct guarded *a, const struct guarded *b)
{
    const struct surface *rows = &a->unrotated;
    size_t size = (size_t)((rows->height - 1) * rows->step_y + rows->width * rows->step_x);
    return memcmp(rows->origin, b->unrotated.origin, size) == 0;
}

struct box job_run(struct job *job, const struct surface *surface)
{
    struct box damage = BOX_EMPTY;
    assert_non_null(job);
    for (struct box box; job_next(job, &box);) {
        job_paint(job, surface);
        damage = box_union(damage, box);
    }
    job_destroy(job);
    return damage;
}

static int32_t rule_coordinate(int32_t from, int32_t to, int64_t i, int64_t n)
{
    int64_t offset = n == 0 ? 0 : (2 * i * abs(to - from) + n) / (2 * n);
    return (int32_t)(to < from ? from - offset : from + offset);
}

void draw_lines(enum algorithm algorithm, const struct surface *surface, struct box clip,
                const struct inked_line *lines, size_t count)
{
    static struct batch batch;
    struct list_line block[BLOCK_SIZE];
    if (algorithm != ALGORITHM_FAST) {
        algorithm_draw(algorithm, surface, clip, lines, count);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        struct line line = lines[i].line;
        block[i] = (struct list_line){{line.x0 * FIXED_ONE, line.y0 * FIXED_ONE},
                                      {line.x1 * FIXED_ONE, line.y1 * FIXED_ONE},
                                      lines[i].pixel};
    }
    batch_start(&batch, surface, 1, UINT32_MAX, false);
    batch_add_lines(&batch, clip, false, block, count);
    struct shared_work work = batch_work(&batch);
    for (uint32_t band = 0; band < work.parts; band++)
        work.do_part(work.data, band, NULL);
}

void rule_pixel(struct line line, int32_t i, int32_t *x, int32_t *y)
{
    int32_t n = max32(abs(line.x1 - line.x0), abs(line.y1 - line.y0));
    *x = rule_coordinate(line.x0, line.x1, i, n);
    *y = rule_coordinate(line.y0, line.y1, i, n);
}

void rule_draw(const struct surface *surface, struct box clip, struct line line, uint32_t pixel)
{
    bool steep = abs(line.y1 - line.y0) > abs(line.x1 - line.x0);
    struct box reach = box_intersect(clip, line_bounds(line));
    /* Each place along the longer axis has one i, so only the clip's places need asking. */
    for (int32_t at = steep ? reach.y0 : reach.x0; at <= (steep ? reach.y1 : reach.x1); at++) {
        int32_t x;
        int32_t y;
        rule_pixel(line, abs(at - (steep ? line.y0 : line.x0)), &x, &y);
        if (box_contains(clip, x, y))
            memcpy(surface_address(surface, x, y), &pixel, surface_pixel_size(surface));
    }
}
