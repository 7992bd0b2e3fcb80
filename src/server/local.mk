libcore_a_SOURCES += \
	src/server/reply_queue.h src/server/reply_queue.c \
	src/server/client.h \
	src/server/connection.h src/server/connection.c \
	src/server/font_waits.h src/server/font_waits.c \
	src/server/listener.h src/server/listener.c \
	src/server/monitor_replies.h src/server/monitor_replies.c \
	src/server/outbox.h src/server/outbox.c \
	src/server/panel.h src/server/panel.c \
	src/server/peer.h \
	src/server/picture_waits.h src/server/picture_waits.c \
	src/server/requests.h src/server/requests.c \
	src/server/scheduler.h src/server/scheduler.c \
	src/server/startup.h src/server/startup.c \
	include/server/server.h src/server/server.c \
	include/server/socket_file.h src/server/socket_file.c \
	src/server/sockets.h src/server/sockets.c \
	src/server/status.h src/server/status.c \
	src/server/steps_wait.c \
	src/server/typed_lines.h src/server/typed_lines.c \
	src/server/wait.h \
	src/server/waits.h src/server/waits.c
