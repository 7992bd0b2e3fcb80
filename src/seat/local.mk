kmsdrawd_SOURCES += \
	include/seat/console.h src/seat/console.c \
	include/seat/hotplug.h src/seat/hotplug.c \
	include/seat/process.h src/seat/process.c \
	include/seat/seat.h src/seat/seat.c
