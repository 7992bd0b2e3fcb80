AC_PREREQ([2.69])
AC_INIT([kmsdraw], [0.3.0])
AC_CONFIG_SRCDIR([src/raster/lines/bresenham.c])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([foreign subdir-objects tar-ustar -Wall])
AM_SILENT_RULES([yes])

AC_PROG_CC
dnl Only for the benchmark's calls to OpenCV and AGG; a build without it needs no C++ compiler.
AC_PROG_CXX
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
AM_PROG_AR
AC_PROG_RANLIB
AC_PROG_SED
PKG_PROG_PKG_CONFIG
AC_SEARCH_LIBS([sqrt], [m])

PKG_CHECK_MODULES([DEVICES], [libdrm libevdev libseat libudev])
PKG_CHECK_MODULES([PNG], [libpng zlib])

dnl KMSDRAW_OPTIONAL(option, VARIABLE, pkg-config module, what it is for)
AC_DEFUN([KMSDRAW_OPTIONAL], [
    AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [build without $4])], [], [with_$1=check])
    have_$1=no
    AS_IF([test "$with_$1" != no], [
        PKG_CHECK_MODULES([$2], [$3], [have_$1=yes], [
            AS_IF([test "$with_$1" = yes], [AC_MSG_ERROR([--with-$1 needs $3])])])])
    AS_IF([test "$have_$1" = yes], [AC_DEFINE([HAVE_$2], [1], [Define for $4.])])
    AM_CONDITIONAL([HAVE_$2], [test "$have_$1" = yes])])

KMSDRAW_OPTIONAL([freetype], [FREETYPE], [freetype2], [the text command])
KMSDRAW_OPTIONAL([fontconfig], [FONTCONFIG], [fontconfig], [fonts by name, and fallback fonts])
KMSDRAW_OPTIONAL([harfbuzz], [HARFBUZZ], [harfbuzz fribidi], [shaped and right-to-left text])
KMSDRAW_OPTIONAL([pixman], [PIXMAN], [pixman-1], [smooth scaling of pictures])
KMSDRAW_OPTIONAL([jpeg], [JPEG], [libjpeg], [JPEG files in kmsdraw show])
KMSDRAW_OPTIONAL([xkbcommon], [XKBCOMMON], [xkbcommon], [typed text])
KMSDRAW_OPTIONAL([systemd], [SYSTEMD], [libsystemd], [socket activation and readiness])
KMSDRAW_OPTIONAL([cmocka], [CMOCKA], [cmocka], [the unit tests])

AC_ARG_WITH([systemdsystemunitdir],
    [AS_HELP_STRING([--with-systemdsystemunitdir=DIR],
        [where the units go @<:@PREFIX/lib/systemd/system@:>@])],
    [], [with_systemdsystemunitdir='${prefix}/lib/systemd/system'])
AC_SUBST([systemdsystemunitdir], [$with_systemdsystemunitdir])

AC_ARG_ENABLE([bench], [AS_HELP_STRING([--enable-bench], [build the benchmark, which needs its peers])])
AS_IF([test "$enable_bench" = yes], [
    PKG_CHECK_MODULES([PEERS], [sdl2 gdlib cairo x11 xft libagg])
    dnl OpenCV's pkg-config file only comes with the whole of OpenCV.
    PEERS_CFLAGS=$(echo "$PEERS_CFLAGS -I/usr/include/opencv4" | $SED 's/-I/-isystem /g')])
AM_CONDITIONAL([BENCH], [test "$enable_bench" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [make compiler warnings errors])])
AS_IF([test "$enable_werror" = yes], [AC_SUBST([WERROR], [-Werror])])

dnl The distribution's Python comes first: it is the one that sees the packaged pytest and Pillow.
AC_ARG_VAR([PYTHON], [the Python that runs the socket and guest tests])
AC_PATH_PROG([PYTHON], [python3], [python3], [/usr/bin:$PATH])

AC_PATH_PROG([LOWDOWN], [lowdown], [false])
AS_IF([test "$LOWDOWN" != false || test -f "$srcdir/kmsdraw.1"], [have_man=yes], [have_man=no])
AM_CONDITIONAL([MAN_PAGES], [test "$have_man" = yes])

AC_CONFIG_FILES([Makefile])
AC_OUTPUT
AC_MSG_NOTICE([text: $have_freetype, fontconfig: $have_fontconfig, shaping: $have_harfbuzz, smooth scaling: $have_pixman])
AC_MSG_NOTICE([systemd: $have_systemd, man pages: $have_man, unit tests: $have_cmocka])
