/* The command table. Parsing, help and usage errors come from it, and the manual is held to it. */
#pragma once

#include "../call.h"
#include "../reading/words.h"

/* Each is in the file of its name. */
extern const struct command_group draw_commands, pen_commands, time_commands, query_commands,
    panel_commands, connection_commands, input_commands;

/* These two serve command_find(). A first word that needs a second has no handler. */
extern struct names command_names;
const struct command *command_find_further(struct text first, struct words *rest,
                                           struct problem *problem);

/* Takes a command's name from the front of the words. `first` is not empty. */
ALWAYS_INLINE const struct command *command_find(struct text first, struct words *rest,
                                                 struct problem *problem)
{
    const struct command *command = names_find(&command_names, first);
    return command && command->handler ? command : command_find_further(first, rest, problem);
}

/* NULL for an unknown word. `fill` gives a row with no handler, as it needs a second word. */
const struct command *command_starting_with(struct text first);

/* The `image` command, from its first line to its `end`. */
bool handle_image(struct call *call);
/* Goes on with the session's open body. */
enum run_end image_continue(struct run *run, struct reader *reader);

/* The commands that set and measure text, and where a line of it goes. */
bool handle_align(struct call *call);
bool handle_background(struct call *call);
bool handle_encoding(struct call *call);
bool handle_font(struct call *call);
bool handle_measure(struct call *call);
bool handle_textbox(struct call *call);

/* Fails if the line's encoding is in doubt, or if its wait for fonts has failed. */
bool check_text(const struct call *call);

/*
 * Moves the point to the text's top left, and gives the box of its background, which may be empty.
 * It also fails, with no problem set, if the line must wait for fonts.
 */
bool place_text(struct call *call, struct text text, struct point *point, struct box *background);

/* The test patterns' names and arguments. */
bool take_pattern(struct call *call, struct pattern_request *request);
/* The reply to `patterns`. */
bool list_patterns(struct call *call);

/* One line of `help`: the command's usage and effect. Both are false if memory runs out. */
bool help_summarise(struct buffer *reply, const struct command *command);
/* Indented lines: the choices that its usage does not spell out, and an example. */
bool help_explain(struct buffer *reply, const struct command *command);
