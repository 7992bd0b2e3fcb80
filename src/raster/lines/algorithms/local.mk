libcore_a_SOURCES += \
	include/raster/algorithms.h src/raster/lines/algorithms/algorithms.c \
	include/raster/rungs.h \
	src/raster/lines/algorithms/floating.c \
	src/raster/lines/algorithms/integer.c \
	src/raster/lines/algorithms/packed.c
