libcore_a_SOURCES += \
	include/display/backend.h \
	include/display/display.h \
	src/display/cursor.c \
	src/display/display.c \
	src/display/flush.c \
	src/display/frame.c \
	src/display/memory.c \
	src/display/mode.c \
	src/display/pages.c

unit_tests += tests/unit/display/test_display
