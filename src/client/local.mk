bin_PROGRAMS += kmsdraw
kmsdraw_SOURCES = \
	src/client/connection.h src/client/connection.c \
	src/client/main.c \
	src/client/replies.h src/client/replies.c \
	src/client/run.h src/client/run.c \
	src/client/screen.h src/client/screen.c
kmsdraw_LDADD = libcore.a
