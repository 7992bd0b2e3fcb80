kmsdraw_SOURCES += \
	src/client/bench/bench.h src/client/bench/bench.c \
	src/client/bench/report.h src/client/bench/report.c
