# One Makefile builds everything; each folder lists its own files in a local.mk.

AM_CPPFLAGS = -include config.h -I$(srcdir)/include \
	$(DEVICES_CFLAGS) $(PNG_CFLAGS) $(FREETYPE_CFLAGS) $(JPEG_CFLAGS) $(SYSTEMD_CFLAGS) \
	$(FONTCONFIG_CFLAGS) $(HARFBUZZ_CFLAGS) $(PIXMAN_CFLAGS) $(XKBCOMMON_CFLAGS) \
	$(CMOCKA_CFLAGS) $(PEERS_CFLAGS)
# Fused multiply-add would give other pixels on ARM than on x86. The line loop is a tenth slower
# wherever it happens to straddle two cache lines.
AM_CFLAGS = -std=c11 -pthread -ffp-contract=off -fno-math-errno -falign-loops=32 \
	-Wall -Wextra -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 -Wvla $(WERROR)
ARFLAGS = cr

font_libraries = $(FREETYPE_LIBS) $(FONTCONFIG_LIBS) $(HARFBUZZ_LIBS)

# libcore.a needs no device, so its unit tests run anywhere.
noinst_LIBRARIES = libcore.a
libcore_a_SOURCES =
bin_PROGRAMS =
check_PROGRAMS =
EXTRA_PROGRAMS =
unit_tests =
EXTRA_DIST = debian/changelog debian/control debian/rules debian/source/format \
	CONTRIBUTING.md README.md docs run
CLEANFILES =

include src/base/local.mk
include src/raster/local.mk
include src/font/local.mk
include src/image/local.mk
include src/display/local.mk
include src/render/local.mk
include src/protocol/local.mk
include src/server/local.mk
include src/daemon/local.mk
include src/display/kms/local.mk
include src/seat/local.mk
include src/input/local.mk
include systemd/local.mk
include src/client/local.mk
include src/client/bench/local.mk
include src/client/lab/local.mk
include src/completion/local.mk
include docs/local.mk
include tests/local.mk

# For ./run lint.
.PHONY: programs compiler-flags
programs: $(bin_PROGRAMS) $(check_PROGRAMS)
compiler-flags:
	@echo $(DEFS) -I. $(AM_CPPFLAGS) $(AM_CFLAGS)

dist-hook:
	find $(distdir) -name __pycache__ -prune -exec rm -rf {} +
