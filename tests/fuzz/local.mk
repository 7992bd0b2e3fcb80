# Built on request, with clang and -fsanitize=fuzzer-no-link: see ./run.
EXTRA_PROGRAMS += tests/fuzz/fuzz_stream
tests_fuzz_fuzz_stream_LDADD = libcore.a $(PNG_LIBS) $(PIXMAN_LIBS) $(font_libraries)
tests_fuzz_fuzz_stream_LDFLAGS = -fsanitize=fuzzer -Wl,--wrap=output_set_mode
EXTRA_DIST += tests/fuzz/corpus
CLEANFILES += tests/fuzz/fuzz_stream
