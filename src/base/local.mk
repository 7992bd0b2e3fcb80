libcore_a_SOURCES += \
	include/base/buffer.h src/base/buffer.c \
	include/base/log.h src/base/log.c \
	include/base/loop.h src/base/loop.c \
	include/base/problem.h src/base/problem.c \
	include/base/utf8.h src/base/utf8.c
