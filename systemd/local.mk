EXTRA_DIST += systemd/kmsdraw.service.in systemd/kmsdraw.socket

if HAVE_SYSTEMD
systemdsystemunit_DATA = systemd/kmsdraw.socket
installed_service = $(DESTDIR)$(systemdsystemunitdir)/kmsdraw.service

# Written at install time, so that `make install prefix=...` names the right program.
install-data-hook:
	$(MKDIR_P) '$(DESTDIR)$(systemdsystemunitdir)'
	$(SED) 's|@bindir[@]|$(bindir)|' $(srcdir)/systemd/kmsdraw.service.in > '$(installed_service)'
	chmod 644 '$(installed_service)'

uninstall-hook:
	rm -f '$(installed_service)'
endif
