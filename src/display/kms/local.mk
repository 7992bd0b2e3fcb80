kmsdrawd_SOURCES += \
	include/display/connector.h src/display/kms/connector.c \
	include/display/dumb.h src/display/kms/dumb.c \
	include/display/kms.h src/display/kms/kms.c \
	include/display/kms_state.h \
	include/display/worker.h src/display/kms/worker.c \
	src/display/kms/card.c \
	src/display/kms/list.c \
	src/display/kms/modeset.c \
	src/display/kms/monitor.c \
	src/display/kms/scanout.c
