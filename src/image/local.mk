libcore_a_SOURCES += \
	include/image/decoder.h src/image/decoder.c \
	include/image/file_header.h src/image/file_header.c \
	include/image/image.h src/image/image.c \
	include/image/image_job.h src/image/image_job.c \
	src/image/png_reader.h src/image/png_reader.c \
	src/image/ppm.h src/image/ppm.c \
	src/image/rgb.h src/image/rgb.c \
	src/image/scaler.h src/image/nearest.c \
	src/image/store.h src/image/store.c

if HAVE_PIXMAN
libcore_a_SOURCES += src/image/smoothing.c
endif
