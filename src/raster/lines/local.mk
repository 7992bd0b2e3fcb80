libcore_a_SOURCES += \
	src/raster/lines/bresenham.h src/raster/lines/bresenham.c \
	src/raster/lines/clip.c \
	include/raster/dash_steps.h src/raster/lines/dash_steps.c \
	src/raster/lines/midpoint_outline.h src/raster/lines/midpoint_outline.c \
	src/raster/lines/solid_outline.h src/raster/lines/solid_outline.c \
	include/raster/steps.h src/raster/lines/steps.c \
	src/raster/lines/thin.c \
	src/raster/lines/thin_path.h src/raster/lines/thin_path.c \
	src/raster/lines/thin_segment.h src/raster/lines/thin_segment.c \
	include/raster/walk.h src/raster/lines/walk.c \
	include/raster/walk_block.h src/raster/lines/walk_block.c
