/* The command table. Parsing, help and usage errors come from it, and the manual is held to it. */
#pragma once

#include "protocol/session.h"

enum command_flag {
    ANSWERS = 1 << 0,
    NEEDS_PICTURE = 1 << 1,
};

struct command {
    const char *name;      /* one word, or two as in "fill rect" */
    const char *arguments; /* as help shows them */
    const char *summary;
    unsigned flags;
    bool (*handler)(struct call *call);
    int variant; /* for a handler that serves several commands: a shape or request kind */
};

extern const struct command commands[];
extern const size_t command_count;

/* Takes a command's name from the front of the words. */
const struct command *command_find(struct text first, struct words *rest, struct problem *problem);

/* Handlers take their arguments from call->words. Words left over are an error. */
bool handle_clear(struct call *call);
bool handle_shape(struct call *call);
bool handle_move(struct call *call);
bool handle_to(struct call *call);
bool handle_text(struct call *call);
bool handle_pattern(struct call *call);

bool handle_color(struct call *call);
bool handle_blend(struct call *call);
bool handle_width(struct call *call);
bool handle_cap(struct call *call);
bool handle_join(struct call *call);
bool handle_dash(struct call *call);
bool handle_antialias(struct call *call);
bool handle_algorithm(struct call *call);
bool handle_textsize(struct call *call);
bool handle_clip(struct call *call);
bool handle_origin(struct call *call);
bool handle_reset(struct call *call);

bool handle_size(struct call *call);
bool handle_get(struct call *call);
bool handle_crc(struct call *call);
bool handle_trace(struct call *call);
bool handle_patterns(struct call *call);
bool handle_help(struct call *call);

bool handle_bare_request(struct call *call);
bool handle_output(struct call *call);
bool handle_rate(struct call *call);
bool handle_sleep(struct call *call);
bool handle_screenshot(struct call *call);
bool handle_mode(struct call *call);
bool handle_wait(struct call *call);
bool handle_subscribe(struct call *call);
bool handle_cursor(struct call *call);
