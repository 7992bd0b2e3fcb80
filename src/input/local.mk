kmsdrawd_SOURCES += \
	include/input/input.h src/input/input.c \
	src/input/contacts.h src/input/contacts.c \
	src/input/mounting.h src/input/mounting.c \
	src/input/relay.h src/input/relay.c \
	src/input/translator.h src/input/translator.c \
	src/input/typing.h

if HAVE_XKBCOMMON
kmsdrawd_SOURCES += src/input/typing.c
else
kmsdrawd_SOURCES += src/input/typing_absent.c
endif
