libcore_a_SOURCES += \
	src/raster/lines/algorithms/algorithms.c \
	src/raster/lines/algorithms/floating.h src/raster/lines/algorithms/floating.c \
	src/raster/lines/algorithms/integer.h src/raster/lines/algorithms/integer.c \
	src/raster/lines/algorithms/methods.h src/raster/lines/algorithms/methods.c \
	src/raster/lines/algorithms/packed.h src/raster/lines/algorithms/packed.c \
	src/raster/lines/algorithms/plotter.h
