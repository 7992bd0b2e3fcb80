libcore_a_SOURCES += \
	include/server/artist.h src/server/artist.c \
	include/server/client.h src/server/client.c \
	src/server/door.c \
	include/server/frame.h src/server/frame.c \
	src/server/holds.c \
	include/server/names.h \
	include/server/outbox.h src/server/outbox.c \
	include/server/pacing.h src/server/pacing.c \
	src/server/present.c \
	src/server/requests.c \
	include/server/screenshot.h src/server/screenshot.c \
	src/server/script.c \
	include/server/server.h src/server/server.c \
	include/server/socket_file.h src/server/socket_file.c \
	src/server/status.c
