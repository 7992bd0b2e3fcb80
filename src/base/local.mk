libcore_a_SOURCES += \
	include/base/buffer.h src/base/buffer.c \
	include/base/file.h src/base/file.c \
	include/base/large_memory.h src/base/large_memory.c \
	include/base/log.h src/base/log.c \
	include/base/loop.h src/base/loop.c \
	include/base/problem.h src/base/problem.c \
	include/base/rate.h \
	include/base/reader.h src/base/reader.c \
	include/base/socket_path.h src/base/socket_path.c \
	include/base/step.h \
	include/base/thread.h \
	include/base/utf8.h src/base/utf8.c
