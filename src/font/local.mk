libcore_a_SOURCES += include/font/freetype.h

if HAVE_FREETYPE
libcore_a_SOURCES += src/font/freetype.c src/font/face.h src/font/face.c
else
libcore_a_SOURCES += src/font/absent.c
endif
