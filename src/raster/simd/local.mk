libcore_a_SOURCES += \
	src/raster/simd/avx2.h src/raster/simd/avx2.c \
	src/raster/simd/avx512.h src/raster/simd/avx512.c \
	src/raster/simd/kernels.h \
	src/raster/simd/neon.h src/raster/simd/neon.c \
	src/raster/simd/paint_loops.h \
	src/raster/simd/plain.h src/raster/simd/plain.c \
	include/raster/simd_level.h \
	src/raster/simd/simd.h src/raster/simd/simd.c \
	src/raster/simd/stroke_loops.h \
	src/raster/simd/vectors.h \
	src/raster/simd/walk_loops.h
