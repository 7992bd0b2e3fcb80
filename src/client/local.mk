bin_PROGRAMS += kmsdraw
kmsdraw_SOURCES = \
	src/client/arguments.h src/client/arguments.c \
	src/client/check.c \
	src/client/connection.h src/client/connection.c \
	src/client/invocation.h \
	src/client/interrupt.h src/client/interrupt.c \
	src/client/main.c \
	src/client/memory.h src/client/memory.c \
	src/client/options.h src/client/options.c \
	src/client/parser.h src/client/parser.c \
	src/client/probe.h src/client/probe.c \
	src/client/replies.h src/client/replies.c \
	src/client/run.c \
	src/client/remote.h src/client/remote.c \
	src/client/script.h src/client/script.c \
	src/client/sender.h src/client/sender.c \
	src/client/unquoted.h src/client/unquoted.c
kmsdraw_LDADD = libcore.a $(JPEG_LIBS) $(PNG_LIBS)

include src/client/show/local.mk
