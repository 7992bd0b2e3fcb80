kmsdrawd_SOURCES += \
	include/input/input.h src/input/input.c \
	src/input/translator.h src/input/translator.c
