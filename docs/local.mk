# The man pages are made from the manual's own pages. A tarball brings them ready made.
if MAN_PAGES
dist_man_MANS = kmsdraw.1 kmsdraw-protocol.7 kmsdrawd.8
endif
MAINTAINERCLEANFILES = kmsdraw.1 kmsdraw-protocol.7 kmsdrawd.8

# Takes the page's name in $page. The line that printf adds asks man to run tbl.
make_man_page = target=$@ && $(SED) -f $(srcdir)/docs/man.sed $(srcdir)/docs/$$page.md | \
	$(LOWDOWN) -s -Tman --out-no-smarty -m title=$${target%.*} -m section=$${target\#\#*.} \
		-m source=$(PACKAGE) >$@.tmp && \
	{ printf '\047\\" t\n' && $(SED) 's/@BAR@/|/g' $@.tmp; } >$@ && rm $@.tmp

kmsdraw.1: docs/kmsdraw.md docs/man.sed
	$(AM_V_GEN)page=kmsdraw && $(make_man_page)
kmsdraw-protocol.7: docs/protocol.md docs/man.sed
	$(AM_V_GEN)page=protocol && $(make_man_page)
kmsdrawd.8: docs/kmsdrawd.md docs/man.sed
	$(AM_V_GEN)page=kmsdrawd && $(make_man_page)

dist_doc_DATA = NEWS

list_manual = cd $(srcdir)/docs && find . -name '*.md' -o -name '*.png' -o -name '*.kms'

install-data-local:
	$(MKDIR_P) "$(DESTDIR)$(docdir)/images" "$(DESTDIR)$(docdir)/gallery"
	for file in $$($(list_manual)); do \
		$(INSTALL_DATA) "$(srcdir)/docs/$$file" "$(DESTDIR)$(docdir)/$$file" || exit; done
	$(SED) 's|](docs/|](|g' $(srcdir)/README.md >"$(DESTDIR)$(docdir)/README.md"
	chmod 644 "$(DESTDIR)$(docdir)/README.md"

uninstall-local:
	for file in $$($(list_manual)) README.md; do rm -f "$(DESTDIR)$(docdir)/$$file"; done

uninstall-hook:
	-test ! -d "$(DESTDIR)$(docdir)" || find "$(DESTDIR)$(docdir)" -depth -type d -empty -delete

include docs/examples/local.mk
