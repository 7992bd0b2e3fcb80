# bash-completion loads a file by the name of its command.
bashcompletiondir = $(datadir)/bash-completion/completions
bashcompletion_DATA = src/completion/kmsdraw src/completion/kmsdrawd
EXTRA_DIST += src/completion/kmsdraw.bash
CLEANFILES += $(bashcompletion_DATA)

$(bashcompletion_DATA): src/completion/kmsdraw.bash
	$(AM_V_GEN)$(MKDIR_P) src/completion && cat $(srcdir)/src/completion/kmsdraw.bash >$@
