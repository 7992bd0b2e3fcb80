libcore_a_SOURCES += \
	src/raster/stroke/arc.h src/raster/stroke/arc.c \
	src/raster/stroke/caps_joins.h src/raster/stroke/caps_joins.c \
	src/raster/stroke/chords.h src/raster/stroke/chords.c \
	src/raster/stroke/coverage.h src/raster/stroke/coverage.c \
	src/raster/stroke/outline.h src/raster/stroke/outline.c \
	src/raster/stroke/piece.h src/raster/stroke/piece.c \
	src/raster/stroke/samples.h \
	src/raster/stroke/segments.h src/raster/stroke/segments.c \
	src/raster/stroke/smooth_point.h src/raster/stroke/smooth_point.c \
	src/raster/stroke/stroke.h src/raster/stroke/stroke.c \
	src/raster/stroke/stroke_job.h src/raster/stroke/stroke_job.c
