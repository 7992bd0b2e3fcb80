libcore_a_SOURCES += \
	include/raster/pattern.h src/raster/patterns/pattern.c \
	include/raster/sheet.h src/raster/patterns/sheet.c \
	src/raster/patterns/card.c \
	src/raster/patterns/figures.c \
	src/raster/patterns/levels.c
