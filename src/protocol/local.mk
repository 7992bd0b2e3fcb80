libcore_a_SOURCES += \
	include/protocol/arguments.h src/protocol/arguments.c \
	include/protocol/colors.h src/protocol/colors.c \
	include/protocol/commands.h src/protocol/commands.c \
	src/protocol/commands_control.c \
	src/protocol/commands_draw.c \
	src/protocol/commands_pattern.c \
	src/protocol/commands_pen.c \
	src/protocol/commands_query.c \
	include/protocol/numbers.h src/protocol/numbers.c \
	include/protocol/plain_lines.h src/protocol/plain_lines.c \
	include/protocol/request.h \
	include/protocol/session.h src/protocol/session.c \
	include/protocol/words.h src/protocol/words.c
