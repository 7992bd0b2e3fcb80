kmsdraw_SOURCES += \
	include/client/lab.h src/client/lab/lab.c \
	src/client/lab/events.c \
	src/client/lab/legend.c \
	src/client/lab/view.c
