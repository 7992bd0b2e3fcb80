kmsdrawd_SOURCES += \
	include/display/kms.h \
	src/display/kms/atomic.c \
	src/display/kms/backlight.h src/display/kms/backlight.c \
	src/display/kms/card.h src/display/kms/card.c \
	src/display/kms/commit.h src/display/kms/commit.c \
	src/display/kms/connector.h src/display/kms/connector.c \
	src/display/kms/controls.h src/display/kms/controls.c \
	src/display/kms/dumb.h src/display/kms/dumb.c \
	src/display/kms/kms.c \
	src/display/kms/legacy.c \
	src/display/kms/list.c \
	src/display/kms/match.h src/display/kms/match.c \
	src/display/kms/modeset.h src/display/kms/modeset.c \
	src/display/kms/monitor.h src/display/kms/monitor.c \
	src/display/kms/neutral.h src/display/kms/neutral.c \
	src/display/kms/plane.h src/display/kms/plane.c \
	src/display/kms/property.h src/display/kms/property.c \
	src/display/kms/scan.h src/display/kms/scan.c \
	src/display/kms/thread.h src/display/kms/thread.c \
	src/display/kms/transfer.h src/display/kms/transfer.c \
	src/display/kms/api.h src/display/kms/kms_state.h
