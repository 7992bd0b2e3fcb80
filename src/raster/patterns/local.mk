libcore_a_SOURCES += \
	src/raster/patterns/card.h src/raster/patterns/card.c \
	src/raster/patterns/grids.h src/raster/patterns/grids.c \
	src/raster/patterns/levels.h src/raster/patterns/levels.c \
	src/raster/patterns/pattern.c \
	src/raster/patterns/pattern_layout.h src/raster/patterns/pattern_layout.c
