libcore_a_SOURCES += \
	src/render/band.c \
	src/render/batch.h src/render/batch.c \
	src/render/batch_lines.c \
	include/render/context.h src/render/context.c \
	src/render/frames.h src/render/frames.c \
	include/render/picture_query.h \
	include/render/list.h src/render/list.c \
	src/render/long_drawing.h src/render/long_drawing.c \
	src/render/pacing.h src/render/pacing.c \
	src/render/pipeline.h src/render/pipeline.c \
	src/render/playback.h src/render/playback.c \
	include/render/progress.h \
	include/render/readback.h src/render/readback.c \
	include/render/renderer.h src/render/renderer.c \
	src/render/renderer_state.h \
	include/render/screenshot.h src/render/screenshot.c \
	src/render/snapshots.h src/render/snapshots.c \
	src/render/workers.h src/render/workers.c
