/* Answers queries about the picture. All but a colour take many steps. */
#pragma once

#include "render/picture_query.h"
#include "render/renderer.h"
#include "wait.h"

/* The memory of all clients' replies. */
struct reply_memory {
    size_t held;
    size_t promised; /* to screenshots that are being made */
};

/* Appends to the reply, or starts a wait. False when memory runs out. */
bool picture_answer(struct wait *wait, struct renderer *renderer, size_t output,
                    struct picture_query query, struct reply_memory *memory, struct buffer *reply);
