bin_PROGRAMS += kmsdrawd
kmsdrawd_SOURCES = \
	src/daemon/main.c \
	include/daemon/devices.h src/daemon/devices.c \
	include/daemon/options.h src/daemon/options.c \
	include/daemon/service.h src/daemon/service.c \
	include/daemon/snapshot.h src/daemon/snapshot.c
kmsdrawd_LDADD = libcore.a $(PNG_LIBS) $(FREETYPE_LIBS) $(DEVICES_LIBS) $(SYSTEMD_LIBS)
