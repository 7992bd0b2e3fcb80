// The scanline rasteriser, which is AGG's way to true coverage with caps and joins.
#include <agg_conv_stroke.h>
#include <agg_ellipse.h>
#include <agg_path_storage.h>
#include <agg_pixfmt_rgba.h>
#include <agg_rasterizer_scanline_aa.h>
#include <agg_renderer_scanline.h>
#include <agg_scanline_u.h>

extern "C" {
#include "agg.h"
}

namespace
{

struct canvas {
    picture screen;
    agg::rasterizer_scanline_aa<> rasterizer;
    agg::scanline_u8 scanline;
};

void *prepare(const workload *work)
{
    auto *state = new canvas;
    state->screen = picture_create(work->width, work->height);
    return state;
}

template <class Path, class Choose>
void stroke_all(canvas &state, const workload &work, Path &path, Choose choose)
{
    agg::rendering_buffer buffer(reinterpret_cast<agg::int8u *>(state.screen.pixels),
                                 static_cast<unsigned>(work.width),
                                 static_cast<unsigned>(work.height), 4 * work.width);
    // The premultiplied blender is the cheapest, and right for an opaque colour.
    agg::pixfmt_bgra32_pre format(buffer);
    agg::renderer_base<agg::pixfmt_bgra32_pre> renderer(format);
    agg::conv_stroke<Path> stroke(path);
    stroke.width(work.row->pen_width);
    for (size_t shape = 0; shape < work.count; shape++) {
        choose(work.vertices + shape * work.corners);
        state.rasterizer.reset();
        state.rasterizer.add_path(stroke);
        agg::render_scanlines_aa_solid(state.rasterizer, state.scanline, renderer,
                                       agg::rgba8(255, 255, 255));
    }
}

// AGG's pixel centres are at the halves.
void draw(void *state, const workload *work)
{
    agg::ellipse circle;
    agg::path_storage path;
    if (work->row->kind == KIND_CIRCLE) {
        stroke_all(*static_cast<canvas *>(state), *work, circle, [&](const vertex *centre) {
            circle.init(centre->x + 0.5, centre->y + 0.5, work->row->size, work->row->size);
        });
        return;
    }
    stroke_all(*static_cast<canvas *>(state), *work, path, [&](const vertex *points) {
        path.remove_all();
        path.move_to(points[0].x + 0.5, points[0].y + 0.5);
        for (size_t i = 1; i < work->corners; i++)
            path.line_to(points[i].x + 0.5, points[i].y + 0.5);
    });
}

void finish(void *state)
{
    picture_destroy(static_cast<canvas *>(state)->screen);
    delete static_cast<canvas *>(state);
}

size_t count_lit(void *state)
{
    return picture_count_lit(static_cast<canvas *>(state)->screen);
}

} // namespace

const peer agg_peer = {"AGG", prepare, draw, finish, count_lit};
