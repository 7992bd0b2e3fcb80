libcore_a_SOURCES += \
	include/protocol/image_body.h \
	include/protocol/modeline.h \
	include/protocol/numbers.h \
	include/protocol/panel_request.h \
	include/protocol/request.h \
	include/protocol/session.h \
	include/protocol/text.h \
	src/protocol/arguments.h src/protocol/arguments.c \
	src/protocol/call.h \
	src/protocol/colors.h src/protocol/colors.c \
	src/protocol/commands/commands.h \
	src/protocol/commands/connection.c \
	src/protocol/commands/draw.c \
	src/protocol/commands/help.c \
	src/protocol/commands/image.c \
	src/protocol/commands/input.c \
	src/protocol/commands/modeline.c \
	src/protocol/commands/panel.c \
	src/protocol/commands/patterns.c \
	src/protocol/commands/pen.c \
	src/protocol/commands/query.c \
	src/protocol/commands/table.c \
	src/protocol/commands/text.c \
	src/protocol/commands/textbox.c \
	src/protocol/commands/time.c \
	src/protocol/each_output.c \
	src/protocol/opening.h \
	src/protocol/reading/base64.h src/protocol/reading/base64.c \
	src/protocol/reading/decimal.c \
	src/protocol/reading/encoding.h src/protocol/reading/encoding.c \
	src/protocol/reading/image_body.c \
	src/protocol/reading/numbers.c \
	src/protocol/reading/scan.h src/protocol/reading/scan.c \
	src/protocol/reading/scan_avx512.h \
	src/protocol/reading/scan_loops.h \
	src/protocol/reading/text.c \
	src/protocol/reading/western.c \
	src/protocol/reading/words.h src/protocol/reading/words.c \
	src/protocol/session.c
