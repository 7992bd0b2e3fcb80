# These do no I/O, so the fuzzer builds them too.
picture_readers = \
	src/client/show/bmp.c \
	src/client/show/exif.h src/client/show/exif.c \
	src/client/show/formats.h \
	src/client/show/jpeg_markers.c \
	src/client/show/netpbm.c \
	src/client/show/pixmap.h src/client/show/pixmap.c \
	src/client/show/png.c \
	src/client/show/stream.h src/client/show/stream.c

if HAVE_JPEG
picture_readers += src/client/show/jpeg.c
else
picture_readers += src/client/show/no_jpeg.c
endif

kmsdraw_SOURCES += $(picture_readers) \
	src/client/show/base64.h src/client/show/base64.c \
	src/client/show/upload.h src/client/show/upload.c
