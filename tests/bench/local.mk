if BENCH
noinst_PROGRAMS = tests/bench/bench tests/bench/watch_card.so
tests_bench_watch_card_so_SOURCES = tests/bench/watch_card.c
tests_bench_watch_card_so_CFLAGS = $(AM_CFLAGS) -fPIC
tests_bench_watch_card_so_LDFLAGS = -shared
tests_bench_watch_card_so_LDADD =
tests_bench_bench_SOURCES = \
	tests/bench/agg.h tests/bench/agg.cpp \
	tests/bench/daemon.h tests/bench/daemon.c \
	tests/bench/fills.h tests/bench/fills.c \
	tests/bench/growth.h tests/bench/growth.c \
	tests/bench/libraries.h tests/bench/libraries.c \
	tests/bench/lines.h tests/bench/lines.c \
	tests/bench/loads.h tests/bench/loads.c \
	tests/bench/main.c \
	tests/bench/opencv.h tests/bench/opencv.cpp \
	tests/bench/options.h tests/bench/options.c \
	tests/bench/peer.h \
	tests/bench/pictures.h tests/bench/pictures.c \
	tests/bench/process.h tests/bench/process.c \
	tests/bench/rasteriser.h tests/bench/rasteriser.c \
	tests/bench/reads.h tests/bench/reads.c \
	tests/bench/scripts.h tests/bench/scripts.c \
	tests/bench/support.h tests/bench/support.c \
	tests/bench/waits.h tests/bench/waits.c \
	tests/bench/workload.h tests/bench/workload.c \
	tests/bench/xvfb.h tests/bench/xvfb.c
tests_bench_bench_LDADD = libcore.a $(PEERS_LIBS) $(PNG_LIBS) -lopencv_imgproc -lopencv_core
endif
