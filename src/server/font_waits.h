/* Waits for fonts, which are found and loaded on another thread. */
#pragma once

#include "protocol/session.h"
#include "wait.h"

/* These copy the text, and are false when memory runs out. */

/* Gives the session's pen the font of that name. */
bool wait_for_font(struct wait *wait, struct session *session, struct text name);
/* Loads the fonts that the line's text needs, and measures or wraps it into `session->measured`. */
bool wait_for_text(struct wait *wait, struct session *session, struct text text,
                   uint64_t line_number);
