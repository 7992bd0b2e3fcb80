kmsdraw_SOURCES += \
	include/client/bench.h src/client/bench/bench.c \
	src/client/bench/report.c \
	include/client/screen.h src/client/bench/screen.c
