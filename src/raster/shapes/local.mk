libcore_a_SOURCES += \
	include/raster/fill.h \
	include/raster/font.h \
	include/raster/bitmap.h src/raster/shapes/bitmap.c \
	include/raster/dash.h src/raster/shapes/dash.c \
	src/raster/shapes/flood.c \
	include/raster/mix.h src/raster/shapes/mix.c \
	include/raster/painter.h src/raster/shapes/painter.c \
	include/raster/path.h src/raster/shapes/path.c \
	src/raster/shapes/polygon.c \
	include/raster/shape.h src/raster/shapes/shape.c \
	include/raster/thin.h src/raster/shapes/thin.c
