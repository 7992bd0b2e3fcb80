/*
 * The inside of a display: what the generic layer keeps, and what it asks of a backend.
 * A backend embeds these structures at the start of its own, which it gets from calloc().
 */
#pragma once

#include "arrow.h"
#include "display/display.h"
#include "page.h"

#define NO_SERIAL UINT64_MAX

/* All that decides the size of an output's pages, and how the picture lies in them. */
struct output_config {
    struct mode mode;
    enum pixel_format format;
    enum rotation rotation;
};

/* The picture, and the page behind it in which frames are drawn. Presenting swaps them. */
struct page_pair {
    struct page front, back;
};

/* News for the hardware: a flush of the front page's damage, or a flip to that page. */
struct update {
    uint64_t serial; /* the first of display_sync()'s that covers it; NO_SERIAL for no update */
    struct damage damage;
    bool is_flip;
    bool is_awaited; /* by a client's `sync` */
};

/* The backend is given one update at a time. Meanwhile damage gathers in the next. */
struct update_queue {
    struct update next, running;
    struct update failed; /* goes out again with the next */
    struct problem failure;
    bool is_streaming; /* the running update has yet to reach the backend */
    uint64_t next_flush, frame_due;
    struct timer flush_timer, stream_timer, retry_timer;
};

/* Boxes that are copied a step at a time. */
struct steps {
    struct damage rest, step; /* the help may be working on the step */
};

struct output {
    struct display *display;
    struct output_state state;
    bool has_card;    /* without one, there are only shadow pages */
    bool needs_flush; /* the hardware must be told of damage */
    struct page_pair scanout, shadow;
    bool keeps_shadow;                      /* even with a card, and no cursor to draw */
    struct surface picture, frame, on_card; /* those pages as the user sees them */
    struct steps stream;                    /* to the card */
    bool frame_is_open;
    struct steps frame_copy; /* from the picture to the open frame */
    bool draws_cursor;
    bool may_tear;    /* and the log has said so */
    bool was_resized; /* by a new monitor, and the listener has yet to hear */
    struct update_queue updates;
};

struct display_backend {
    /* Chooses a mode and calls output_rebuild(). */
    bool (*set_mode)(struct output *output, struct mode_request request, struct problem *problem);
    /* Acts on a change to state.is_asleep, or undoes it. NULL if there is nothing to do. */
    bool (*set_power)(struct output *output, struct problem *problem);
    bool (*list_properties)(const struct output *output, struct buffer *text,
                            struct problem *problem);
    bool (*set_property)(struct output *output, const char *name, const char *value,
                         struct problem *problem);
    /* The page starts black. */
    bool (*create_page)(struct output *output, const struct output_config *config,
                        struct page *page, struct problem *problem);
    void (*destroy_page)(struct output *output, struct page *page);
    /* Moves to this page, or makes sure that it can later. No update is running afterwards. */
    bool (*accept_page)(struct output *output, const struct page *page, struct problem *problem);
    /* The handover has ended: shows every output's picture. Needed only by those that have one. */
    void (*take_screen)(struct display *display);
    /* These return true if the work goes on, and update_finished() will be called. */
    bool (*flush)(struct output *output, const struct page *page, const struct damage *damage);
    bool (*flip)(struct output *output, const struct page *page, const struct damage *damage);
    /* False if there is no hardware cursor. */
    bool (*show_cursor)(struct output *output, bool visible);
    /* Where the top left of the cursor's square lies on the panel. */
    void (*move_cursor)(struct output *output, int32_t x, int32_t y);
    /* Lets go of the hardware, calling picture_free(). The structures are freed afterwards. */
    void (*finish)(struct display *display);
};

struct handover {
    bool is_pending;
    bool is_ending;    /* at the loop's next turn */
    uint64_t deadline; /* 0 until something is drawn */
    struct timer timer;
};

struct cursor {
    bool is_visible, has_moved;
    int32_t x, y;
    struct output *output; /* where it now shows, or NULL */
};

struct display {
    const struct display_backend *backend;
    struct loop *loop;
    struct display_options options;
    struct display_listener listener;
    struct display_help help;
    struct output *outputs[OUTPUT_LIMIT];
    size_t output_count;
    uint64_t next_serial;
    struct timer progress_timer;
    struct handover handover;
    struct cursor cursor;
};

static inline struct box cursor_box(const struct cursor *cursor)
{
    return (struct box){cursor->x, cursor->y, cursor->x + ARROW_SIDE - 1,
                        cursor->y + ARROW_SIDE - 1};
}

static inline struct output *first_connected(const struct display *display)
{
    for (size_t i = 0; i < display->output_count; i++) {
        if (display->outputs[i]->state.connected && !display->outputs[i]->state.is_dark)
            return display->outputs[i];
    }
    return NULL;
}
