bin_PROGRAMS += kmsdraw
kmsdraw_SOURCES = \
	include/client/connection.h src/client/connection.c \
	src/client/main.c \
	src/client/replies.c \
	include/client/run.h src/client/run.c
kmsdraw_LDADD = libcore.a
