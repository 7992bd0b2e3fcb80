libcore_a_SOURCES += include/font/freetype.h include/font/wrap.h

if HAVE_FREETYPE
libcore_a_SOURCES += \
	src/font/breaks.h src/font/breaks.c \
	src/font/catalogue.h \
	src/font/characters.h src/font/characters.c \
	src/font/errand.h src/font/errand.c \
	src/font/face.h src/font/face.c \
	src/font/family.h src/font/family.c \
	src/font/finder.h \
	src/font/font_file.h src/font/font_file.c \
	src/font/freetype.c \
	src/font/shaper.h \
	src/font/starting.h src/font/starting.c \
	src/font/wrap.c
if HAVE_FONTCONFIG
libcore_a_SOURCES += src/font/catalogue.c src/font/finder.c src/font/names.h src/font/names.c
else
libcore_a_SOURCES += src/font/finder_absent.c
endif
if HAVE_HARFBUZZ
libcore_a_SOURCES += src/font/shaper.c
else
libcore_a_SOURCES += src/font/shaper_absent.c
endif
else
libcore_a_SOURCES += src/font/absent.c
endif
