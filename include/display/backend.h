/*
 * The inside of a display: what the generic layer keeps, and what it asks of a backend.
 * A backend embeds these structures at the start of its own, which it gets from calloc().
 */
#pragma once

#include "display/display.h"

#define NO_TICKET UINT64_MAX

enum {
    CURSOR_SIDE = 16,
};

/* Pixels as the panel scans them. Zeroed, there is no page. */
struct page {
    struct surface surface;
    size_t size;
    uint32_t handle, framebuffer; /* the backend's */
};

struct layout {
    struct mode mode;
    enum pixel_format format;
    enum rotation rotation;
};

/* The picture, and the page behind it in which frames are drawn. Presenting swaps them. */
struct page_pair {
    struct page front, back;
    struct box stale; /* where the back differs from the front, in picture coordinates */
};

struct output {
    struct display *display;
    struct output_state state;
    bool has_card;      /* without one, there are only shadow pages */
    bool needs_flush;   /* the hardware must be told of damage */
    bool modeset_wipes; /* showing a page may blacken it */
    struct page_pair scanout, shadow;
    struct surface picture, frame;
    bool frame_is_open;
    bool draws_cursor;

    /* Work for the backend, which is given one flush or flip at a time. */
    struct box damage;
    bool flip_is_queued, flip_is_running, is_awaited;
    uint64_t queued_ticket, running_ticket; /* the first ticket that covers it, or NO_TICKET */
    uint64_t next_flush;
    struct timer flush_timer;
};

struct display_backend {
    /* Chooses a mode and calls output_rebuild(). */
    bool (*set_mode)(struct output *output, struct mode_request request, struct problem *problem);
    /* The page starts black. */
    bool (*create_page)(struct output *output, const struct layout *layout, struct page *page,
                        struct problem *problem);
    void (*destroy_page)(struct output *output, struct page *page);
    /* Scans out this page instead. Any flush or flip has ended by the time that this returns. */
    bool (*show)(struct output *output, const struct page *page, struct problem *problem);
    /* These return true if the work goes on, and output_finished() will be called. */
    bool (*flush)(struct output *output, const struct page *page, struct box box);
    bool (*flip)(struct output *output, const struct page *page);
    /* False if there is no hardware cursor. */
    bool (*show_cursor)(struct output *output, bool visible);
    /* Where the top left of the cursor's square lies on the panel. */
    void (*move_cursor)(struct output *output, int32_t x, int32_t y);
    /* Lets go of the hardware, calling output_free_pages(). The structures are freed afterwards. */
    void (*finish)(struct display *display);
};

struct display {
    const struct display_backend *backend;
    struct loop *loop;
    struct display_options options;
    struct display_listener listener;
    struct output *outputs[OUTPUT_LIMIT];
    size_t output_count;
    uint64_t next_ticket;
    struct timer progress_timer;
    bool cursor_is_visible, cursor_has_moved;
    int32_t cursor_x, cursor_y;
    struct output *cursor_output; /* where it now shows, or NULL */
};

/* display.c */
void display_init(struct display *display, const struct display_backend *backend, struct loop *loop,
                  const struct display_options *options);
void display_note_progress(struct display *display);
void output_init(struct output *output, struct display *display);
/* Takes over an output that has a picture. There must be room. */
void display_add_output(struct display *display, struct output *output);
/* Tells the listener what changed. The backend has no work running for an inactive output. */
void output_set_presence(struct output *output, bool connected, bool active);

/* mode.c */
double mode_hertz(const struct mode *mode);
uint64_t mode_period(const struct mode *mode);
/* The index of the best of `modes` for the request. False if none fits. */
bool mode_choose(const struct mode *modes, size_t count, struct mode_request request,
                 size_t *index);
/* A refresh began at `time`. */
void output_note_refresh(struct output *output, uint64_t time);

/* pages.c */
bool page_create_in_memory(const struct layout *layout, struct page *page, struct problem *problem);
/* Zeroed memory is not yet black in a format with alpha. */
void page_make_opaque(const struct page *page);
void page_unmap(struct page *page);
/* The page as the user sees it. */
struct surface output_view(const struct output *output, const struct page *page);
/* The shadow pages if there are any, else those of the backend. */
struct page_pair *output_drawn_pages(struct output *output);
void output_update_views(struct output *output);
bool output_add_back_pages(struct output *output, struct problem *problem);
/* Moves to new pages and shows them. A failure changes nothing. */
bool output_rebuild(struct output *output, const struct layout *layout, bool keep_picture,
                    struct problem *problem);
/* Moves drawing into ordinary memory, or back unless it is needed there. Keeps an open frame. */
bool output_use_shadow(struct output *output, bool shadow, struct problem *problem);
/* The card is gone: the picture moves to ordinary memory. */
bool output_leave_card(struct output *output, struct problem *problem);
void output_free_pages(struct output *output);

/* flush.c */
void output_init_work(struct output *output);
/* Has the box shown again, although the picture there is unchanged. */
void output_expose(struct output *output, struct box box);
void output_queue_flip(struct output *output, struct box damage);
/* Brings the box of the front scanout page up to date with the shadow and the cursor. */
void output_compose(struct output *output, struct box box);
void output_finished(struct output *output);
void output_abandon_work(struct output *output);

/* cursor.c */
/* Paints the arrow with its tip at (x, y), inside the surface only. */
void cursor_paint(const struct surface *surface, int32_t x, int32_t y, uint32_t fill,
                  uint32_t outline);
/* Shows the cursor afresh, after outputs or their pages have changed. */
void display_restore_cursor(struct display *display);
