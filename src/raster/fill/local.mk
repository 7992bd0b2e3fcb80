libcore_a_SOURCES += \
	src/raster/fill/box.h src/raster/fill/box.c \
	src/raster/fill/edge.h \
	src/raster/fill/ellipse.h src/raster/fill/ellipse.c \
	src/raster/fill/flood.h src/raster/fill/flood.c \
	src/raster/fill/monotone.h src/raster/fill/monotone.c \
	src/raster/fill/polygon.h src/raster/fill/polygon.c
