libcore_a_SOURCES += \
	include/raster/algorithms.h \
	src/raster/aligned.h src/raster/aligned.c \
	src/raster/bitmap.h src/raster/bitmap.c \
	include/raster/clip.h \
	src/raster/dash.h src/raster/dash.c \
	src/raster/dispatch.h src/raster/dispatch.c \
	include/raster/font.h \
	include/raster/geometry.h \
	include/raster/glyph_cache.h src/raster/glyph_cache.c \
	include/raster/job.h src/raster/job.c \
	src/raster/job_kind.h \
	include/raster/line.h \
	src/raster/midpoint.h src/raster/midpoint.c \
	src/raster/mix.h src/raster/mix.c \
	src/raster/painter.h src/raster/painter.c \
	src/raster/path.h src/raster/path.c \
	include/raster/pattern.h \
	include/raster/pen.h \
	include/raster/pixel.h src/raster/pixel.c \
	include/raster/prepared.h src/raster/prepared.c \
	src/raster/primitive.h src/raster/primitive.c \
	include/raster/shape.h src/raster/shape.c \
	include/raster/shape_job.h src/raster/shape_job.c \
	include/raster/snapshot.h \
	include/raster/span.h \
	src/raster/span_batch.h \
	src/raster/strip_job.h src/raster/strip_job.c \
	src/raster/strips.h \
	include/raster/surface.h src/raster/surface.c \
	src/raster/text.h src/raster/text.c \
	src/raster/text_job.h src/raster/text_job.c \
	src/raster/text_walk.h \
	include/raster/thin.h \
	include/raster/tile_job.h src/raster/tile_job.c \
	src/raster/trail.h \
	src/raster/vector.h \
	include/raster/work.h src/raster/work.c \
	include/raster/workspace.h src/raster/workspace.c \
	src/raster/workspace_memory.h
