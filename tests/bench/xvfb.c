#include "xvfb.h"

#include <X11/Xft/Xft.h>
#include <X11/Xlib.h>
#include <math.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>

#include "process.h"

enum {
    /* Xlib does not split every kind of request that is too long. */
    SHAPES_IN_A_REQUEST = 16384,
    /* Near the most that fit. Fewer are slower, as each request blends all that its glyphs span. */
    TEXTS_IN_A_REQUEST = 2000,
    WHOLE_TURN = 360 * 64,
};

struct xvfb {
    pid_t process;
    int32_t width, height;
    Display *display;
    Window root;
    GC context;
    XPoint *points; /* two of them are an XSegment */
    XRectangle *rectangles;
    XArc *arcs;

    XftFont *font;
    XftDraw *text;
    XftGlyphSpec *glyphs;
    size_t *first_glyph; /* of each shape, and then the end */
};

static void start_server(struct xvfb *xvfb)
{
    char screen[32];
    char name[256] = ":";
    snprintf(screen, sizeof screen, "%dx%dx24", xvfb->width, xvfb->height);
    /* Xvfb picks a free display and names it, so no other X server is ever touched. */
    xvfb->process =
        process_start_server((const char *[]){"Xvfb", "-displayfd", "2", "-nolisten", "tcp",
                                              "-nocursor", "-screen", "0", screen, NULL},
                             name + 1, sizeof name - 1);
    name[strcspn(name, "\n")] = '\0';
    require(name[1] >= '0' && name[1] <= '9' && (xvfb->display = XOpenDisplay(name)),
            "connect to Xvfb");
    xvfb->root = DefaultRootWindow(xvfb->display);
}

/* A width of 0 asks for X's fast thin lines. */
static void set_pen(struct xvfb *xvfb, const struct row *row)
{
    XGCValues pen = {.foreground = WHITE,
                     .function = row->traits & XOR ? GXxor : GXcopy,
                     .line_width = row->pen_width > 1 ? row->pen_width : 0,
                     .line_style = row->traits & DASHED ? LineOnOffDash : LineSolid,
                     .dashes = DASH_LENGTH};
    xvfb->context =
        XCreateGC(xvfb->display, xvfb->root,
                  GCForeground | GCFunction | GCLineWidth | GCLineStyle | GCDashList, &pen);
}

static void convert_shapes(struct xvfb *xvfb, const struct workload *workload)
{
    xvfb->points = allocate(workload->count * workload->corners * sizeof *xvfb->points);
    xvfb->rectangles = allocate(workload->count * sizeof *xvfb->rectangles);
    xvfb->arcs = allocate(workload->count * sizeof *xvfb->arcs);
    for (size_t i = 0; i < workload->count * workload->corners; i++) {
        struct vertex vertex = workload->vertices[i];
        xvfb->points[i] = (XPoint){(short)lroundf(vertex.x), (short)lroundf(vertex.y)};
    }
    int32_t size = workload->row->size;
    /* An outline covers one more pixel than its size, and a fill does not. */
    unsigned short side = (unsigned short)(size - (workload->row->kind == KIND_RECT));
    unsigned short across = (unsigned short)(2 * size + (workload->row->kind == KIND_FILL_CIRCLE));
    for (size_t i = 0; i < workload->count; i++) {
        XPoint at = xvfb->points[i * workload->corners];
        xvfb->rectangles[i] = (XRectangle){at.x, at.y, side, side};
        xvfb->arcs[i] =
            (XArc){(short)(at.x - size), (short)(at.y - size), across, across, 0, WHOLE_TURN};
    }
}

static void lay_out_text(struct xvfb *xvfb, const struct workload *workload)
{
    /* The font's line is so many times its em. */
    const double line_height = 1.164;
    Display *display = xvfb->display;
    xvfb->font = XftFontOpen(display, 0, XFT_FAMILY, XftTypeString, "DejaVu Sans Mono",
                             XFT_PIXEL_SIZE, XftTypeDouble, TEXT_SIZE / line_height, XFT_ANTIALIAS,
                             XftTypeBool, True, XFT_RGBA, XftTypeInteger, FC_RGBA_NONE, NULL);
    xvfb->text =
        XftDrawCreate(display, xvfb->root, DefaultVisual(display, 0), DefaultColormap(display, 0));
    require(xvfb->font && xvfb->text, "open a font with Xft");
    xvfb->glyphs = allocate(workload->count * TEXT_ROOM * sizeof *xvfb->glyphs);
    xvfb->first_glyph = allocate((workload->count + 1) * sizeof *xvfb->first_glyph);
    size_t count = 0;
    for (size_t shape = 0; shape < workload->count; shape++) {
        char words[TEXT_ROOM];
        XPoint at = xvfb->points[shape];
        workload_words(shape, words);
        for (const char *letter = words; *letter; letter++) {
            FT_UInt glyph = XftCharIndex(display, xvfb->font, (FcChar32)*letter);
            XGlyphInfo extents;
            XftGlyphExtents(display, xvfb->font, &glyph, 1, &extents);
            xvfb->glyphs[count++] = (XftGlyphSpec){glyph, at.x, (short)(at.y + xvfb->font->ascent)};
            at.x = (short)(at.x + extents.xOff);
        }
        xvfb->first_glyph[shape + 1] = count;
    }
}

static void *prepare(const struct workload *workload)
{
    struct xvfb *xvfb = allocate(sizeof *xvfb);
    *xvfb = (struct xvfb){.width = workload->width, .height = workload->height};
    start_server(xvfb);
    set_pen(xvfb, workload->row);
    convert_shapes(xvfb, workload);
    if (workload->row->kind == KIND_TEXT)
        lay_out_text(xvfb, workload);
    return xvfb;
}

/* X has no request for several of these. */
static void draw_one(const struct xvfb *xvfb, const struct workload *workload, size_t shape)
{
    XPoint *points = xvfb->points + shape * workload->corners;
    if (workload->row->traits & COLORS) {
        XSetForeground(xvfb->display, xvfb->context, workload_color(shape));
        XDrawSegments(xvfb->display, xvfb->root, xvfb->context, (XSegment *)points, 1);
    } else if (workload->row->kind == KIND_FILL_TRIANGLE) {
        XFillPolygon(xvfb->display, xvfb->root, xvfb->context, points, 3, Convex, CoordModeOrigin);
    } else {
        XDrawLines(xvfb->display, xvfb->root, xvfb->context, points, (int)workload->corners,
                   CoordModeOrigin);
    }
}

static void draw_many(const struct xvfb *xvfb, const struct workload *workload, size_t first,
                      size_t end)
{
    static const XftColor white = {WHITE, {0xffff, 0xffff, 0xffff, 0xffff}};
    enum kind kind = workload->row->kind;
    Display *display = xvfb->display;
    int count = (int)(end - first);
    if (kind == KIND_POINT) {
        XDrawPoints(display, xvfb->root, xvfb->context, xvfb->points + first, count,
                    CoordModeOrigin);
    } else if (kind == KIND_LINE && !(workload->row->traits & COLORS)) {
        XDrawSegments(display, xvfb->root, xvfb->context, (XSegment *)xvfb->points + first, count);
    } else if (kind == KIND_RECT || kind == KIND_FILL_RECT) {
        (kind == KIND_RECT ? XDrawRectangles : XFillRectangles)(display, xvfb->root, xvfb->context,
                                                                xvfb->rectangles + first, count);
    } else if (kind == KIND_CIRCLE || kind == KIND_FILL_CIRCLE) {
        (kind == KIND_CIRCLE ? XDrawArcs : XFillArcs)(display, xvfb->root, xvfb->context,
                                                      xvfb->arcs + first, count);
    } else if (kind == KIND_TEXT) {
        XftDrawGlyphSpec(xvfb->text, &white, xvfb->font, xvfb->glyphs + xvfb->first_glyph[first],
                         (int)(xvfb->first_glyph[end] - xvfb->first_glyph[first]));
    } else {
        for (size_t shape = first; shape < end; shape++)
            draw_one(xvfb, workload, shape);
    }
}

static void draw(void *state, const struct workload *workload)
{
    const struct xvfb *xvfb = state;
    size_t most = workload->row->kind == KIND_TEXT ? TEXTS_IN_A_REQUEST : SHAPES_IN_A_REQUEST;
    for (size_t first = 0; first < workload->count; first += most)
        draw_many(xvfb, workload, first,
                  first + most < workload->count ? first + most : workload->count);
    XSync(xvfb->display, False);
}

static size_t count_lit(void *state)
{
    const struct xvfb *xvfb = state;
    XImage *image = XGetImage(xvfb->display, xvfb->root, 0, 0, (unsigned)xvfb->width,
                              (unsigned)xvfb->height, AllPlanes, ZPixmap);
    require(image && image->bits_per_pixel == 32, "read Xvfb's screen");
    size_t lit =
        picture_count_lit((struct picture){(void *)image->data, xvfb->width, xvfb->height});
    XDestroyImage(image);
    return lit;
}

static void finish(void *state)
{
    struct xvfb *xvfb = state;
    if (xvfb->text)
        XftDrawDestroy(xvfb->text);
    XFreeGC(xvfb->display, xvfb->context);
    XCloseDisplay(xvfb->display);
    process_stop(xvfb->process, SIGTERM);
    free(xvfb->points);
    free(xvfb->rectangles);
    free(xvfb->arcs);
    free(xvfb->glyphs);
    free(xvfb->first_glyph);
    free(xvfb);
}

const struct peer xvfb_peer = {"Xvfb", prepare, draw, finish, count_lit};
