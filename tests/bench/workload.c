#include "workload.h"

#include <math.h>
#include <stdlib.h>

/* clang-format off */
const struct row rows[] = {
    {"line-10",        KIND_LINE,           10,  1, 0,                       1000000, 1},
    {"line-100",       KIND_LINE,          100,  1, 0,                        400000, 1.5},
    {"line-500",       KIND_LINE,          500,  1, 0,                        120000, 1.5},
    {"line-random",    KIND_LINE,            0,  1, 0,                         80000, 1.5},
    {"4k-line-10",     KIND_LINE,           10,  1, AT_4K,                   1000000, 1},
    {"4k-line-100",    KIND_LINE,          100,  1, AT_4K,                    250000, 1.5},
    {"4k-line-500",    KIND_LINE,          500,  1, AT_4K,                     60000, 1.5},
    {"4k-line-random", KIND_LINE,            0,  1, AT_4K,                     30000, 1.5},
    {"upper-case",     KIND_LINE,           30,  1, UPPER_CASE,               500000, 1},
    {"fractions",      KIND_LINE,           30,  1, FRACTIONS,                250000, 1},
    {"colors",         KIND_LINE,           30,  1, COLORS,                   250000, 1},
    {"polyline",       KIND_POLYLINE,      500,  1, 0,                          2000, 1},
    {"move-to",        KIND_TRAIL,         500,  1, 0,                           500, 1},
    {"xor",            KIND_LINE,          100,  1, XOR,                      150000, 1},
    {"dash",           KIND_LINE,          100,  1, DASHED,                   100000, 1},
    {"width-3",        KIND_LINE,          100,  3, 0,                         30000, 1},
    {"width-10",       KIND_LINE,          100, 10, 0,                         25000, 1},
    {"joined-5",       KIND_POLYLINE,      500,  5, 0,                           150, 1},
    {"rect",           KIND_RECT,           60,  1, 0,                        150000, 1},
    {"fill-rect-10",   KIND_FILL_RECT,      10,  1, 0,                        250000, 1},
    {"fill-rect-100",  KIND_FILL_RECT,     100,  1, 0,                         40000, 1},
    {"circle",         KIND_CIRCLE,         40,  1, 0,                         70000, 1},
    {"fill-circle",    KIND_FILL_CIRCLE,    40,  1, 0,                         25000, 1},
    {"fill-triangle",  KIND_FILL_TRIANGLE, 100,  1, 0,                         30000, 1},
    {"text",           KIND_TEXT,            0,  1, ANTIALIASED,                8000, 1},
    {"point",          KIND_POINT,           0,  1, 0,                       1000000, 0.3},
    {"aa-line-10",     KIND_LINE,           10,  1, ANTIALIASED,               50000, 2},
    {"aa-line-100",    KIND_LINE,          100,  1, ANTIALIASED,               10000, 2},
    {"aa-width-6",     KIND_LINE,          100,  6, ANTIALIASED,                8000, 9},
    {"aa-curve",       KIND_POLYLINE,      500,  1, ANTIALIASED | FRACTIONS,     150, 10},
    {"aa-circle",      KIND_CIRCLE,         40,  1, ANTIALIASED,                4000, 2},
};
/* clang-format on */

const size_t row_count = COUNT_OF(rows);

static double between(unsigned short seed[3], double low, double high)
{
    return low + erand48(seed) * (high - low);
}

static struct vertex vertex_at(const struct workload *workload, double x, double y)
{
    if (workload->row->traits & FRACTIONS)
        return (struct vertex){(float)x, (float)y};
    return (struct vertex){(float)floor(x), (float)floor(y)};
}

/* Far enough from the edges for a shape that reaches so far, either way, on each axis. */
static struct vertex place(unsigned short seed[3], const struct workload *workload, double dx,
                           double dy)
{
    double x = between(seed, fmax(-dx, 0), workload->width - fmax(dx, 0));
    return vertex_at(workload, x, between(seed, fmax(-dy, 0), workload->height - fmax(dy, 0)));
}

static void make_line(unsigned short seed[3], const struct workload *workload, struct vertex *ends)
{
    double angle = between(seed, 0, 2 * M_PI);
    double scale = (workload->row->size - 1) / fmax(fabs(cos(angle)), fabs(sin(angle)));
    struct vertex reach = {(float)(scale * cos(angle)), (float)(scale * sin(angle))};
    if (!(workload->row->traits & FRACTIONS))
        reach = (struct vertex){roundf(reach.x), roundf(reach.y)};
    ends[0] = place(seed, workload, reach.x, reach.y);
    ends[1] = (struct vertex){ends[0].x + reach.x, ends[0].y + reach.y};
}

/* A wave with noise on it, as a measurement has. */
static void make_graph(unsigned short seed[3], const struct workload *workload,
                       struct vertex *points)
{
    double middle = between(seed, 0.3, 0.7) * workload->height;
    double phase = between(seed, 0, 2 * M_PI);
    double turns = between(seed, 1, 5);
    for (size_t i = 0; i < workload->corners; i++) {
        double share = (double)i / (double)workload->corners;
        double wave = workload->height / 4.0 * sin(phase + 2 * M_PI * turns * share);
        points[i] =
            vertex_at(workload, share * workload->width, middle + wave + between(seed, -8, 8));
    }
}

static void make_shape(unsigned short seed[3], const struct workload *workload,
                       struct vertex *corners)
{
    enum kind kind = workload->row->kind;
    float size = (float)workload->row->size;
    if (kind == KIND_LINE && size > 0) {
        make_line(seed, workload, corners);
    } else if (kind == KIND_POLYLINE || kind == KIND_TRAIL) {
        make_graph(seed, workload, corners);
    } else if (kind == KIND_RECT || kind == KIND_FILL_RECT) {
        corners[0] = place(seed, workload, size, size);
        corners[1] = (struct vertex){corners[0].x + size - 1, corners[0].y + size - 1};
    } else if (kind == KIND_CIRCLE || kind == KIND_FILL_CIRCLE) {
        struct vertex corner = place(seed, workload, 2 * size, 2 * size);
        corners[0] = (struct vertex){corner.x + size, corner.y + size};
    } else if (kind == KIND_TEXT) {
        corners[0] = place(seed, workload, TEXT_ROOM * TEXT_SIZE / 2.0, TEXT_SIZE);
    } else if (kind == KIND_FILL_TRIANGLE) {
        struct vertex corner = place(seed, workload, size, size);
        for (size_t i = 0; i < workload->corners; i++) {
            double x = corner.x + between(seed, 0, size);
            corners[i] = vertex_at(workload, x, corner.y + between(seed, 0, size));
        }
    } else {
        for (size_t i = 0; i < workload->corners; i++)
            corners[i] = place(seed, workload, 0, 0);
    }
}

static const struct {
    const char *command;
    size_t corners; /* 0 for the row's size */
} kinds[] = {
    [KIND_POINT] = {"point", 1},
    [KIND_LINE] = {"line", 2},
    [KIND_POLYLINE] = {"polyline", 0},
    [KIND_TRAIL] = {"move", 0},
    [KIND_RECT] = {"rect", 2},
    [KIND_FILL_RECT] = {"fill rect", 2},
    [KIND_CIRCLE] = {"circle", 1},
    [KIND_FILL_CIRCLE] = {"fill circle", 1},
    [KIND_FILL_TRIANGLE] = {"fill triangle", 3},
    [KIND_TEXT] = {"text", 1},
};

struct workload workload_create(const struct row *row)
{
    int32_t scale = row->traits & AT_4K ? 2 : 1;
    size_t corners = kinds[row->kind].corners ? kinds[row->kind].corners : (size_t)row->size;
    unsigned short seed[3] = {1, (unsigned short)scale, (unsigned short)row->size};
    struct workload workload = {
        row,        1920 * scale, 1080 * scale,
        row->count, corners,      allocate(row->count * corners * sizeof(struct vertex))};
    for (size_t i = 0; i < row->count; i++)
        make_shape(seed, &workload, workload.vertices + i * corners);
    return workload;
}

void workload_destroy(struct workload *workload)
{
    free(workload->vertices);
}

uint32_t workload_color(size_t shape)
{
    return (uint32_t)(shape + 1) * 2654435761U >> 8;
}

void workload_words(size_t shape, char words[TEXT_ROOM])
{
    static const char *const names[] = {"Boiler", "Turbine", "Gearbox", "Exhaust", "Coolant"};
    unsigned value = workload_color(shape);
    snprintf(words, TEXT_ROOM, "%s %u: %u.%u kPa, OK", names[shape % COUNT_OF(names)], value % 100,
             value / 100 % 1000, value % 7);
}

static void print_shape(const struct workload *workload, size_t shape, FILE *stream)
{
    const struct row *row = workload->row;
    if (row->traits & COLORS)
        fprintf(stream, "color #%06x\n", workload_color(shape));
    fputs(row->traits & UPPER_CASE ? "LINE" : kinds[row->kind].command, stream);
    for (size_t i = 0; i < workload->corners; i++) {
        struct vertex vertex = workload->vertices[shape * workload->corners + i];
        fputs(row->kind == KIND_TRAIL && i > 0 ? "\nto" : "", stream);
        /* Six figures are what awk prints. */
        if (row->traits & FRACTIONS)
            fprintf(stream, " %.6g %.6g", vertex.x, vertex.y);
        else
            fprintf(stream, " %d %d", (int)vertex.x, (int)vertex.y);
    }
    if (row->kind == KIND_CIRCLE || row->kind == KIND_FILL_CIRCLE)
        fprintf(stream, " %d", row->size);
    if (row->kind == KIND_TEXT) {
        char words[TEXT_ROOM];
        workload_words(shape, words);
        fprintf(stream, " %s", words);
    }
    fputc('\n', stream);
}

void workload_print(const struct workload *workload, FILE *stream)
{
    const struct row *row = workload->row;
    if (row->pen_width != 1)
        fprintf(stream, "width %d\n", row->pen_width);
    if (row->traits & DASHED)
        fprintf(stream, "dash %d %d\n", DASH_LENGTH, DASH_LENGTH);
    fputs(row->traits & XOR ? "blend xor\n" : "", stream);
    fputs(row->traits & ANTIALIASED ? "antialias on\n" : "", stream);
    for (size_t shape = 0; shape < workload->count; shape++)
        print_shape(workload, shape, stream);
}
