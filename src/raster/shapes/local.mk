libcore_a_SOURCES += \
	include/raster/fill.h \
	include/raster/font.h \
	include/raster/bitmap.h src/raster/shapes/bitmap.c \
	include/raster/dash.h src/raster/shapes/dash.c \
	include/raster/figure.h src/raster/shapes/figure.c \
	src/raster/shapes/flood.c \
	include/raster/mask.h src/raster/shapes/mask.c \
	include/raster/mix.h src/raster/shapes/mix.c \
	include/raster/nib.h src/raster/shapes/nib.c \
	include/raster/oval.h src/raster/shapes/oval.c \
	include/raster/painter.h src/raster/shapes/painter.c \
	include/raster/path.h src/raster/shapes/path.c \
	include/raster/piece.h src/raster/shapes/piece.c \
	src/raster/shapes/polygon.c \
	include/raster/shape.h src/raster/shapes/shape.c \
	include/raster/stroke.h src/raster/shapes/stroke.c \
	src/raster/shapes/stroke_curve.c \
	include/raster/thin.h src/raster/shapes/thin.c \
	include/raster/vector.h
