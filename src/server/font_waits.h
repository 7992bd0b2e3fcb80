/* Waits for fonts, which are found and loaded on another thread. */
#pragma once

#include "protocol/session.h"
#include "wait.h"

/* These copy the text, and are false when memory runs out. */

/* Gives the session's pen the font of that name. */
bool wait_for_font(struct wait *wait, struct session *session, struct text name);
/* Loads all that the text of that line needs, and leaves its width in the session. */
bool wait_for_text(struct wait *wait, struct session *session, struct text text,
                   uint64_t line_number);
