/*
 * A display is a set of outputs, each with a picture to draw on. KMS and plain memory stand behind
 * this one interface. Losing a monitor, a card or the console is an ordinary state: the picture
 * stays and can be drawn on. Only setting a mode, the power or the cursor's visibility, and
 * reading or setting properties, wait for the hardware.
 *
 * A surface from this module holds until the next turn of the event loop or the next call that
 * takes its output or display as non-const, other than output_damage(). Listeners are called from
 * the event loop, never from inside one of these calls, except as noted.
 */
#pragma once

#include "base/buffer.h"
#include "base/loop.h"
#include "base/problem.h"
#include "raster/damage.h"
#include "raster/prepared.h"
#include "video/mode.h"

enum {
    OUTPUT_LIMIT = 32,
};

struct display;
struct output;

struct display_options {
    const char *card;   /* NULL for the first with a connected display */
    const char *output; /* NULL for all */
    struct mode_request mode;
    bool has_format;
    enum pixel_format format;
    bool has_rotation;
    enum rotation rotation;
    bool shadow;       /* keep each picture in ordinary memory too, and never read the card */
    bool legacy_kms;   /* even where the driver has atomic mode setting */
    bool awaits_card;  /* no fitting card is no failure: its driver may yet load */
    bool keeps_screen; /* what is there stays until something is drawn, or until display_sync() */
};

struct output_state {
    const char *name;
    const char *connector;     /* the kernel's name, which a dock can change, or NULL */
    const char *card, *driver; /* "none" and "memory" when headless */
    const char *broadcast_rgb; /* NULL where the connector has no such property */
    const uint8_t *edid;       /* of the latest monitor */
    size_t edid_size;
    bool is_headless;
    bool is_asleep; /* by a user's wish; it may still be active */
    bool connected;
    bool is_dark; /* connected, but the card cannot light it */
    bool active;  /* connected and not dark, and our console is in front */
    bool shadow;
    bool true_vblank;
    enum rotation rotation;
    struct video_signal signal;
    struct mode mode;
    const struct mode *modes;
    size_t mode_count;
    /*
     * Refresh number `refresh_count` began at `refresh_time`, on loop_now()'s clock. Flip events
     * keep the pair true where there is a true vblank; elsewhere it is fixed when the mode is set.
     */
    uint64_t refresh_count, refresh_time;
};

enum output_event {
    OUTPUT_CONNECTED,
    OUTPUT_DISCONNECTED,
    OUTPUT_ACTIVE,
    OUTPUT_INACTIVE,
};

struct display_listener {
    void (*output_changed)(void *data, struct output *output, enum output_event event);
    /* A flush or flip has ended: what waited for one may ask again. */
    void (*progressed)(void *data);
    /* A picture has been cropped or padded to fit a new monitor or card. */
    void (*resized)(void *data);
    /*
     * A flip reached the screen in this refresh, at this time. It may come from inside a call, so
     * that it is never behind a sync, and must not change the display.
     */
    void (*frame_shown)(void *data, const struct output *output, uint64_t refresh, uint64_t time);
    void *data;
};

/* Threads that can copy pixels, to the card or to a frame, while the event loop goes on. */
struct display_help {
    void (*begin)(void *data, struct shared_work work);
    /* Returns once no work is left, with the caller doing what no thread has taken. */
    void (*finish)(void *data);
    void *data;
};

/* Puts back what was on screen before. */
void display_destroy(struct display *display);
void display_listen(struct display *display, struct display_listener listener);
/* Without help, the event loop copies by itself. */
void display_take_help(struct display *display, struct display_help help);

/*
 * The outputs that have had a picture, in order of arrival: none before the first monitor.
 * An output keeps its index and address for the life of the display.
 */
size_t display_output_count(const struct display *display);
struct output *display_output(const struct display *display, size_t index);
/* The first that is connected and not dark, or NULL. */
struct output *display_first_connected(const struct display *display);

const struct output_state *output_state(const struct output *output);
/*
 * Sets the mode and clears the picture, or sets the signal and keeps the picture, in ten bits if
 * the signal is HDR. A failure changes nothing. If an output goes from dark to lit or back, the
 * listener hears of that from inside the call.
 */
bool output_set_mode(struct output *output, struct mode_request request, struct problem *problem);
/* While it is off, the picture is kept and nothing waits for the monitor. */
bool output_set_power(struct output *output, bool on, struct problem *problem);
/* Appends a line for each of the connector's properties: its name, value and choices. */
bool output_list_properties(const struct output *output, struct buffer *text,
                            struct problem *problem);
/* Takes the words of that list. A failure changes nothing. */
bool output_set_property(struct output *output, const char *name, const char *value,
                         struct problem *problem);

/*
 * The picture, rotated as the user sees it. Before drawing there, let the help finish. Afterwards,
 * report the change with output_damage().
 */
const struct surface *output_picture(const struct output *output);
/*
 * While the picture is a shadow that is on screen, the card's page, with the same steps. It must
 * never be read. Otherwise NULL.
 */
const struct surface *output_scanout(const struct output *output);
/*
 * The display shows damage by itself: at once when idle, once a refresh under load. `is_on_card`
 * says that the changed pixels were stored in output_scanout() too.
 */
void output_damage(struct output *output, const struct damage *damage, bool is_on_card);

/* A serial number for all damage and flips so far. An inactive output has nothing to wait for. */
uint64_t display_sync(struct display *display);
bool display_is_synced(const struct display *display, uint64_t serial);
/* Why the latest flush or flip failed, or NULL. It is tried again by itself, and at each sync. */
const struct problem *output_failure(const struct output *output);
/* The same, for the first output that has a failure. */
const struct problem *display_failure(const struct display *display);

/* A frame is waiting to be presented at `time`, so no flush may take its refresh. */
void output_expect_frame(struct output *output, uint64_t time);
/* False while a frame is open or a flip is pending. */
bool output_can_begin_frame(const struct output *output);
/*
 * Opens a hidden copy of the picture; with `overwritten`, the caller promises to cover all of it,
 * so nothing is copied. Until it is presented, whoever draws on the picture draws on both.
 */
bool output_begin_frame(struct output *output, bool overwritten, struct problem *problem);
/*
 * Makes more of that copy, which the display's help may finish after the return. The next call, and
 * any use of either page, must wait for the help. The frame's own drawing also waits for a true.
 */
bool output_prepare_frame(struct output *output);
/* NULL when no frame is open. A change of mode or card closes it. */
const struct surface *output_frame(const struct output *output);
/* The frame becomes the picture now, and shows by page flip. `damage` is where the two differ. */
void output_present_frame(struct output *output, const struct damage *damage);
void output_drop_frame(struct output *output);

/* The cursor is on the first connected output, in picture coordinates, and never in the picture. */
bool display_show_cursor(struct display *display, bool visible, struct problem *problem);
void display_move_cursor(struct display *display, int32_t x, int32_t y);
