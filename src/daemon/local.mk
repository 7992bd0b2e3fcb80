bin_PROGRAMS += kmsdrawd
kmsdrawd_SOURCES = \
	src/daemon/main.c \
	src/daemon/devices.h src/daemon/devices.c \
	src/daemon/options.h src/daemon/options.c \
	src/daemon/service.h src/daemon/service.c \
	src/daemon/snapshot.h src/daemon/snapshot.c
kmsdrawd_LDADD = libcore.a $(PNG_LIBS) $(PIXMAN_LIBS) $(font_libraries) $(DEVICES_LIBS) $(SYSTEMD_LIBS) \
	$(XKBCOMMON_LIBS)
