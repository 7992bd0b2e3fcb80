libcore_a_SOURCES += \
	include/display/display.h src/display/display.c \
	include/display/edid.h src/display/edid.c \
	include/video/mode.h include/video/signal.h \
	include/display/memory.h src/display/memory.c \
	src/display/arrow.h src/display/arrow.c \
	src/display/backend.h src/display/backend.c \
	src/display/cursor.h src/display/cursor.c \
	src/display/handover.h src/display/handover.c \
	src/display/mode.h src/display/mode.c \
	src/display/page.h src/display/page.c \
	src/display/picture.h src/display/picture.c \
	src/display/state.h \
	src/display/update.h src/display/update.c

unit_tests += \
	tests/unit/display/test_display \
	tests/unit/display/test_edid \
	tests/unit/display/test_mode
