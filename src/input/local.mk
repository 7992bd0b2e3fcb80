kmsdrawd_SOURCES += \
	include/input/input.h src/input/input.c \
	include/input/translator.h src/input/translator.c
