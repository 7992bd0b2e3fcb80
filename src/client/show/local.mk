kmsdraw_SOURCES += \
	src/client/show/base64.h src/client/show/base64.c \
	src/client/show/jpeg.h \
	src/client/show/upload.h src/client/show/upload.c

if HAVE_JPEG
kmsdraw_SOURCES += src/client/show/exif.h src/client/show/exif.c src/client/show/jpeg.c
else
kmsdraw_SOURCES += src/client/show/no_jpeg.c
endif
