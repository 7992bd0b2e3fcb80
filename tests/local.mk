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

# Folders of pytest tests. `make check SUITES=protocol` leaves out the guests.
SUITES = protocol guest
check-local: all $(check_PROGRAMS)
	KMSDRAW_BUILD=$(abs_builddir) $(srcdir)/tests/run-pytest $(PYTHON) $(SUITES)

EXTRA_DIST += tests/check-layers tests/check-rings.py tests/conftest.py tests/cross.sh tests/pytest.ini \
	tests/run-pytest tests/compat tests/guest tests/package tests/protocol tests/support
