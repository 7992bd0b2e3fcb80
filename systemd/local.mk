EXTRA_DIST += systemd/kmsdraw.service.in systemd/kmsdraw.socket
CLEANFILES += systemd/kmsdraw.service

if HAVE_SYSTEMD
systemdsystemunit_DATA = systemd/kmsdraw.service systemd/kmsdraw.socket
endif

# Checked at every run, so that `make install prefix=...` names the right program.
service_text = $(SED) 's|@bindir[@]|$(bindir)|' $(srcdir)/systemd/kmsdraw.service.in
.PHONY: check-service-text
systemd/kmsdraw.service: check-service-text
	$(AM_V_at)$(MKDIR_P) systemd; $(service_text) | cmp -s - $@ || $(service_text) > $@
