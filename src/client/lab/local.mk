kmsdraw_SOURCES += \
	src/client/lab/cells.c \
	src/client/lab/events.c \
	src/client/lab/grid.h src/client/lab/grid.c \
	src/client/lab/lab.h src/client/lab/lab.c \
	src/client/lab/legend.c \
	src/client/lab/slide.c \
	src/client/lab/slide_words.c \
	src/client/lab/state.h \
	src/client/lab/step_list.h src/client/lab/step_list.c \
	src/client/lab/stepping.c \
	src/client/lab/view.c
