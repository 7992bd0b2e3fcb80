libcore_a_SOURCES += \
	include/raster/algorithms.h \
	include/raster/damage.h \
	include/raster/dash_steps.h \
	include/raster/fast.h \
	include/raster/font.h \
	include/raster/geometry.h \
	include/raster/glyph_cache.h \
	include/raster/job.h \
	include/raster/line.h \
	include/raster/pattern.h \
	include/raster/pen.h \
	include/raster/picture_job.h \
	include/raster/pixel.h \
	include/raster/prepared.h \
	include/raster/scanout.h \
	include/raster/shape.h \
	include/raster/simd_level.h \
	include/raster/snapshot.h \
	include/raster/span.h \
	include/raster/surface.h \
	include/raster/textbox.h \
	src/raster/bitmap.h src/raster/bitmap.c \
	src/raster/curves/midpoint.h src/raster/curves/midpoint.c \
	src/raster/curves/partial_outline.c \
	src/raster/curves/solid_outline.c \
	src/raster/damage.c \
	src/raster/dash.h src/raster/dash.c \
	src/raster/fill/box.c \
	src/raster/fill/edge.h \
	src/raster/fill/ellipse.c \
	src/raster/fill/flood.c \
	src/raster/fill/monotone.c \
	src/raster/fill/polygon.c \
	src/raster/fill/smooth.c \
	src/raster/lines/algorithms/algorithms.c \
	src/raster/lines/algorithms/floating.c \
	src/raster/lines/algorithms/integer.c \
	src/raster/lines/algorithms/packed.c \
	src/raster/lines/algorithms/plotter.h \
	src/raster/lines/algorithms/steps.c \
	src/raster/lines/bresenham.c \
	src/raster/lines/clip.c \
	src/raster/lines/dash_steps.c \
	src/raster/lines/fast.c \
	src/raster/lines/thin_path.c \
	src/raster/lines/thin_segment.h src/raster/lines/thin_segment.c \
	src/raster/paint/mix.h src/raster/paint/mix.c \
	src/raster/paint/painter.h src/raster/paint/painter.c \
	src/raster/paint/picture_job.c \
	src/raster/path.h src/raster/path.c \
	src/raster/patterns/card.h src/raster/patterns/card.c \
	src/raster/patterns/grids.h src/raster/patterns/grids.c \
	src/raster/patterns/info.c \
	src/raster/patterns/levels.h src/raster/patterns/levels.c \
	src/raster/patterns/pattern.c \
	src/raster/patterns/pattern_layout.h src/raster/patterns/pattern_layout.c \
	src/raster/pixel.c \
	src/raster/scanout.c \
	src/raster/snapshot.c \
	src/raster/shape/dispatch.c \
	src/raster/shape/job.c \
	src/raster/shape/job_kind.h \
	src/raster/shape/primitive.h src/raster/shape/primitive.c \
	src/raster/shape/workspace.h src/raster/shape/workspace.c \
	src/raster/simd/all_loops.h \
	src/raster/simd/avx2.c \
	src/raster/simd/avx512.c \
	src/raster/simd/cell_loops.h \
	src/raster/simd/kernel_table.h \
	src/raster/simd/kernels.h \
	src/raster/simd/level.c \
	src/raster/simd/mix_loops.h \
	src/raster/simd/neon.c \
	src/raster/simd/paint_loops.h \
	src/raster/simd/plain.c \
	src/raster/simd/stroke_loops.h \
	src/raster/simd/vectors.h \
	src/raster/simd/walk_loops.h \
	src/raster/stroke/arc.h src/raster/stroke/arc.c \
	src/raster/stroke/caps_joins.h src/raster/stroke/caps_joins.c \
	src/raster/stroke/coverage.h src/raster/stroke/coverage.c \
	src/raster/stroke/outline.h src/raster/stroke/outline.c \
	src/raster/stroke/piece.h src/raster/stroke/piece.c \
	src/raster/stroke/samples.h \
	src/raster/stroke/segments.h src/raster/stroke/segments.c \
	src/raster/stroke/smooth_point.c \
	src/raster/stroke/stroke.c \
	src/raster/stroke/stroke_job.c \
	src/raster/surface.c \
	src/raster/text/glyph_cache.c \
	src/raster/text/text.c \
	src/raster/text/text_job.c \
	src/raster/text/text_walk.h \
	src/raster/vector.h
