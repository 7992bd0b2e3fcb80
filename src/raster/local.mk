libcore_a_SOURCES += \
	include/raster/geometry.h \
	include/raster/line.h src/raster/line.c \
	include/raster/pen.h \
	include/raster/pixel.h src/raster/pixel.c \
	include/raster/surface.h src/raster/surface.c
