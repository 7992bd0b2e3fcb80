if BENCH
noinst_PROGRAMS = tests/bench/bench
tests_bench_bench_SOURCES = \
	tests/bench/bench.h tests/bench/main.c \
	tests/bench/fills.c \
	tests/bench/growth.c \
	tests/bench/latency.c \
	tests/bench/libraries.c \
	tests/bench/lines.c \
	tests/bench/opencv.h tests/bench/opencv.cpp \
	tests/bench/servers.c \
	tests/bench/workload.c
tests_bench_bench_LDADD = libcore.a $(PEERS_LIBS) -lopencv_imgproc -lopencv_core
endif
