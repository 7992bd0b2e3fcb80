libcore_a_SOURCES += \
	src/protocol/arguments.h src/protocol/arguments.c \
	src/protocol/base64.h src/protocol/base64.c \
	src/protocol/call.h \
	src/protocol/colors.h src/protocol/colors.c \
	src/protocol/commands.h src/protocol/commands.c \
	src/protocol/commands_connection.h src/protocol/commands_connection.c \
	src/protocol/commands_draw.h src/protocol/commands_draw.c \
	src/protocol/commands_image.h src/protocol/commands_image.c \
	src/protocol/commands_input.h src/protocol/commands_input.c \
	src/protocol/commands_panel.h src/protocol/commands_panel.c \
	src/protocol/commands_pen.h src/protocol/commands_pen.c \
	src/protocol/commands_query.h src/protocol/commands_query.c \
	src/protocol/commands_text.h src/protocol/commands_text.c \
	src/protocol/commands_time.h src/protocol/commands_time.c \
	src/protocol/decimal.h src/protocol/decimal.c \
	src/protocol/each_output.h src/protocol/each_output.c \
	src/protocol/encoding.h src/protocol/encoding.c \
	src/protocol/help.h src/protocol/help.c \
	include/protocol/image_body.h src/protocol/image_body.c \
	include/protocol/modeline.h src/protocol/modeline.c \
	src/protocol/names.h src/protocol/names.c \
	include/protocol/numbers.h src/protocol/numbers.c \
	include/protocol/panel_request.h \
	src/protocol/patterns.h src/protocol/patterns.c \
	include/protocol/request.h \
	src/protocol/scan.h src/protocol/scan.c src/protocol/scan_loops.h src/protocol/scan_avx512.h \
	include/protocol/session.h src/protocol/session.c \
	include/protocol/text.h src/protocol/text.c \
	include/protocol/usage.h src/protocol/usage.c \
	src/protocol/western.h src/protocol/western.c \
	src/protocol/words.h src/protocol/words.c
