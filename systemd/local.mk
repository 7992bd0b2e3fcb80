EXTRA_DIST += systemd/kmsdraw.service.in systemd/kmsdraw.socket
CLEANFILES += systemd/kmsdraw.service

if HAVE_SYSTEMD
systemdsystemunit_DATA = systemd/kmsdraw.service systemd/kmsdraw.socket
endif

systemd/kmsdraw.service: systemd/kmsdraw.service.in Makefile
	$(AM_V_GEN)$(MKDIR_P) systemd && \
		$(SED) 's|@bindir[@]|$(bindir)|' $(srcdir)/systemd/kmsdraw.service.in > $@
