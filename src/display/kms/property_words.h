/* A connector's properties as users read and write them: each name and value is one plain word. */
#pragma once

#include "base/buffer.h"
#include "property.h"

/* These ignore case. */
const struct property *property_named(const struct properties *properties, const char *word);
/* False for a property that users may not set, too. */
bool property_parse_value(const struct property *property, const char *word, uint64_t *value,
                          struct problem *problem);
/* Whether it is a range that holds this value. */
bool property_takes(const struct property *property, uint64_t value);
/* Its value, or the top of its range: some drivers start "max bpc" at 0, and then refuse that. */
uint64_t property_settable_value(const struct property *property);

struct short_name property_value_word(const struct property *property);
/* Appends a line of its name, value and choices. False when memory runs out. */
bool property_describe(const struct property *property, struct buffer *text);
