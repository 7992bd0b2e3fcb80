# A unit test is one cmocka program, tests/unit/test_NAME, built from the .c file of that name.
LDADD = libtestsupport.a libcore.a $(CMOCKA_LIBS) $(PNG_LIBS) $(PIXMAN_LIBS)
TESTS =

if HAVE_CMOCKA
check_LIBRARIES = libtestsupport.a
libtestsupport_a_SOURCES = tests/unit/support.h tests/unit/support.c
check_PROGRAMS += $(unit_tests)
TESTS += $(unit_tests)
endif

include tests/bench/local.mk
include tests/fuzz/local.mk
include tests/unit/local.mk
include tests/unit/shapes/local.mk
include tests/unit/algorithms/local.mk
include tests/unit/patterns/local.mk

# For ./run test.
.PHONY: list-unit-tests
list-unit-tests:
	@printf '%s\n' $(unit_tests)

# The fuzzer's corpus, replayed in a build with sanitizers.
CLEANFILES += tests/fuzz/replay.log
tests/fuzz/replay.log: tests/fuzz/fuzz_stream$(EXEEXT)
	$(AM_V_GEN)tests/fuzz/fuzz_stream $(srcdir)/tests/fuzz/corpus/* 2>$@ || { cat $@; rm $@; exit 1; }

# Folders of pytest tests. `make check SUITES=protocol` leaves out the guests.
SUITES = protocol guest
check-local: all $(check_PROGRAMS)
	KMSDRAW_BUILD=$(abs_builddir) $(srcdir)/tests/run-pytest $(PYTHON) $(SUITES)

EXTRA_DIST += tests/check-layers tests/check-rings.py tests/conftest.py tests/cross.sh tests/parts.sh \
	tests/pytest.ini tests/run-pytest tests/compat tests/guest tests/package tests/protocol tests/support
