libcore_a_SOURCES += \
	include/raster/bands.h src/raster/bands.c src/raster/bands_draw.c \
	include/raster/geometry.h \
	include/raster/line.h src/raster/line.c \
	include/raster/line_engine.h src/raster/line_engine.c \
	include/raster/pen.h \
	include/raster/pixel.h src/raster/pixel.c \
	include/raster/surface.h src/raster/surface.c
