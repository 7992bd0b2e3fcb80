kmsdraw_SOURCES += \
	src/client/lab/events.h src/client/lab/events.c \
	src/client/lab/lab.h src/client/lab/lab.c \
	src/client/lab/legend.h src/client/lab/legend.c \
	src/client/lab/state.h \
	src/client/lab/view.h src/client/lab/view.c
