# Built on request, with clang and -fsanitize=fuzzer-no-link: see ./run.
EXTRA_PROGRAMS += tests/fuzz/fuzz_stream
tests_fuzz_fuzz_stream_LDADD = libcore.a $(PNG_LIBS) $(PIXMAN_LIBS) $(font_libraries)
tests_fuzz_fuzz_stream_LDFLAGS = -fsanitize=fuzzer -Wl,--wrap=output_set_mode
EXTRA_DIST += tests/fuzz/corpus
CLEANFILES += tests/fuzz/fuzz_stream

# The EDID reader is small enough to be fuzzed in every test run, by making edid.log.
EXTRA_PROGRAMS += tests/fuzz/fuzz_edid
tests_fuzz_fuzz_edid_SOURCES = tests/fuzz/fuzz_edid.c src/display/edid.c
tests_fuzz_fuzz_edid_CFLAGS = $(AM_CFLAGS) -fsanitize=fuzzer-no-link
tests_fuzz_fuzz_edid_LDADD = libcore.a
tests_fuzz_fuzz_edid_LDFLAGS = -fsanitize=fuzzer
EXTRA_DIST += tests/fuzz/edids
CLEANFILES += tests/fuzz/fuzz_edid tests/fuzz/edid.log

tests/fuzz/edid.log: tests/fuzz/fuzz_edid$(EXEEXT)
	$(AM_V_GEN)found=$$(mktemp -d) && \
	tests/fuzz/fuzz_edid -seed=1 -runs=50000 -max_len=512 "$$found" $(srcdir)/tests/fuzz/edids 2>$@.tmp; \
	status=$$?; rm -rf "$$found"; \
	if test $$status = 0; then mv $@.tmp $@; else cat $@.tmp; exit 1; fi

# The readers of `kmsdraw show` are fuzzed in every test run too, by making show.log.
EXTRA_PROGRAMS += tests/fuzz/fuzz_show
tests_fuzz_fuzz_show_SOURCES = tests/fuzz/fuzz_show.c $(picture_readers) src/image/file_header.c
tests_fuzz_fuzz_show_CFLAGS = $(AM_CFLAGS) -fsanitize=fuzzer-no-link
tests_fuzz_fuzz_show_LDADD = libcore.a $(JPEG_LIBS) $(PNG_LIBS) $(PIXMAN_LIBS)
tests_fuzz_fuzz_show_LDFLAGS = -fsanitize=fuzzer -Wl,--wrap=image_check_size
EXTRA_DIST += tests/fuzz/pictures
CLEANFILES += tests/fuzz/fuzz_show tests/fuzz/show.log

tests/fuzz/show.log: tests/fuzz/fuzz_show$(EXEEXT)
	$(AM_V_GEN)found=$$(mktemp -d) && \
	tests/fuzz/fuzz_show -seed=1 -runs=20000 -max_len=1024 "$$found" $(srcdir)/tests/fuzz/pictures 2>$@.tmp; \
	status=$$?; rm -rf "$$found"; \
	if test $$status = 0; then mv $@.tmp $@; else cat $@.tmp; exit 1; fi
