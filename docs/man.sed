# Turns a page of the manual into the Markdown that makes a man page.
1s/^# \([^:]*\): \(.*\)/# NAME\n\n\1 - \2\n\n# DESCRIPTION/
s/^## \(.*\)/# \U\1/
s/^### /## /
s/\[\([^][]*\)\]([a-z-]*\.md[^)]*)/\1/g
# lowdown keeps the backslash of an escaped bar in code, so a stand-in goes through it.
s/\\|/@BAR@/g
