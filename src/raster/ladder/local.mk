libcore_a_SOURCES += \
	include/raster/ladder.h src/raster/ladder/ladder.c \
	include/raster/rungs.h \
	src/raster/ladder/floating.c \
	src/raster/ladder/integer.c \
	src/raster/ladder/packed.c
