/* The properties of a connector, CRTC or plane. Reading them takes every lock that the card has. */
#pragma once

#include <stdbool.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "base/buffer.h"

/* A connector's, for the signal. The depth is a limit on the bits of each colour on the link. */
#define METADATA_PROPERTY "HDR_OUTPUT_METADATA"
#define COLORSPACE_PROPERTY "Colorspace"
#define BT2020_LABEL "BT2020_RGB"
#define DEPTH_PROPERTY "max bpc"

enum {
    PROPERTY_LIMIT = 64, /* the kernel's, for one object */
};

struct short_name {
    char text[DRM_PROP_NAME_LEN];
};

struct property {
    drmModePropertyRes *definition;
    uint64_t value;
};

struct properties {
    uint32_t object, object_type;
    size_t count; /* 0 if they cannot be read */
    struct property items[PROPERTY_LIMIT];
};

void properties_read(struct properties *properties, int fd, uint32_t object, uint32_t object_type);
void properties_free(struct properties *properties);
/* NULL if the object has no such property. */
const struct property *properties_find(const struct properties *properties, const char *name);

/* For a NULL property, the next four give 0, an empty name or false. */
uint32_t property_id(const struct property *property);
uint64_t property_value(const struct property *property);
/* The name of an enumeration's present value, and the value that has a name. */
struct short_name property_label(const struct property *property);
bool property_choice(const struct property *property, const char *label, uint64_t *value);

/* A connector's properties as users read and write them: each name and value is one plain word. */

/* Names and values ignore case. */
const struct property *property_named(const struct properties *properties, const char *word);
/* False for a property that users may not set, too. */
bool property_parse_value(const struct property *property, const char *word, uint64_t *value,
                          struct problem *problem);
/* Whether it is a range that holds this value. */
bool property_takes(const struct property *property, uint64_t value);
/* The property's value, or else the top of its range: some drivers start "max bpc" at 0, and then
 * refuse that. */
uint64_t property_settable_value(const struct property *property);

struct short_name property_value_word(const struct property *property);
/* Appends a line of its name, value and choices. False when memory runs out. */
bool property_describe(const struct property *property, struct buffer *text);
