#include "libraries.h"

#include <SDL.h>
#include <cairo.h>
#include <gd.h>
#include <stdlib.h>

#include "opencv.h"

enum {
    /* SDL's queue stays in cache at this size; flushing only at the end is slower. */
    SDL_BATCH = 1024,
};

struct ends {
    int x0, y0, x1, y1;
};

static struct ends ends_of(const struct workload *workload, size_t line)
{
    const struct vertex *ends = workload->vertices + 2 * line;
    return (struct ends){(int)ends[0].x, (int)ends[0].y, (int)ends[1].x, (int)ends[1].y};
}

struct sdl {
    struct picture screen;
    SDL_Surface *surface;
    SDL_Renderer *renderer;
};

static void *sdl_prepare(const struct workload *workload)
{
    struct sdl *sdl = allocate(sizeof *sdl);
    SDL_SetHint(SDL_HINT_RENDER_LINE_METHOD, "2");
    SDL_SetHint(SDL_HINT_RENDER_BATCHING, "1");
    sdl->screen = picture_create(workload->width, workload->height);
    sdl->surface =
        SDL_CreateRGBSurfaceWithFormatFrom(sdl->screen.pixels, workload->width, workload->height,
                                           32, 4 * workload->width, SDL_PIXELFORMAT_XRGB8888);
    sdl->renderer = SDL_CreateSoftwareRenderer(sdl->surface);
    require(sdl->renderer != NULL, "start SDL's renderer");
    SDL_SetRenderDrawColor(sdl->renderer, 255, 255, 255, 255);
    return sdl;
}

static void sdl_draw(void *state, const struct workload *workload)
{
    SDL_Renderer *renderer = ((struct sdl *)state)->renderer;
    for (size_t i = 0; i < workload->count; i++) {
        struct ends line = ends_of(workload, i);
        SDL_RenderDrawLine(renderer, line.x0, line.y0, line.x1, line.y1);
        if (i % SDL_BATCH == 0)
            SDL_RenderFlush(renderer);
    }
    SDL_RenderFlush(renderer);
}

static void sdl_finish(void *state)
{
    struct sdl *sdl = state;
    SDL_DestroyRenderer(sdl->renderer);
    SDL_FreeSurface(sdl->surface);
    picture_destroy(sdl->screen);
    free(sdl);
}

const struct peer sdl_peer = {"SDL2", sdl_prepare, sdl_draw, sdl_finish, NULL};

static void *gd_prepare(const struct workload *workload)
{
    gdImagePtr image = gdImageCreateTrueColor(workload->width, workload->height);
    require(image != NULL, "create libgd's image");
    gdImageAlphaBlending(image, 0);
    return image;
}

static void gd_draw(void *image, const struct workload *workload)
{
    for (size_t i = 0; i < workload->count; i++) {
        struct ends line = ends_of(workload, i);
        gdImageLine(image, line.x0, line.y0, line.x1, line.y1, WHITE);
    }
}

static void gd_finish(void *image)
{
    gdImageDestroy(image);
}

const struct peer gd_peer = {"libgd", gd_prepare, gd_draw, gd_finish, NULL};

static void *cairo_prepare(const struct workload *workload)
{
    cairo_surface_t *surface =
        cairo_image_surface_create(CAIRO_FORMAT_RGB24, workload->width, workload->height);
    cairo_t *cairo = cairo_create(surface);
    cairo_surface_destroy(surface);
    cairo_paint(cairo);
    cairo_set_antialias(cairo, CAIRO_ANTIALIAS_NONE);
    cairo_set_line_width(cairo, 1);
    cairo_set_source_rgb(cairo, 1, 1, 1);
    return cairo;
}

static void cairo_draw(void *cairo, const struct workload *workload)
{
    for (size_t i = 0; i < workload->count; i++) {
        struct ends line = ends_of(workload, i);
        cairo_move_to(cairo, line.x0 + 0.5, line.y0 + 0.5);
        cairo_line_to(cairo, line.x1 + 0.5, line.y1 + 0.5);
        cairo_stroke(cairo);
    }
}

static void cairo_finish(void *cairo)
{
    cairo_destroy(cairo);
}

const struct peer cairo_peer = {"cairo", cairo_prepare, cairo_draw, cairo_finish, NULL};

static void *opencv_prepare(const struct workload *workload)
{
    return opencv_image_create(workload->width, workload->height);
}

static void opencv_draw(void *image, const struct workload *workload)
{
    for (size_t i = 0; i < workload->count; i++) {
        struct ends line = ends_of(workload, i);
        opencv_line(image, line.x0, line.y0, line.x1, line.y1);
    }
}

const struct peer opencv_peer = {"OpenCV", opencv_prepare, opencv_draw, opencv_image_destroy, NULL};
