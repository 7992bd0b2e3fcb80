/* The properties of a connector, CRTC or plane. Reading them takes every lock that the card has. */
#pragma once

#include <stdbool.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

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

/* These take NULL too, and then give 0, an empty name and false. */
uint32_t property_id(const struct property *property);
uint64_t property_value(const struct property *property);
/* The name of an enumeration's present value, and the value that has a name. */
struct short_name property_label(const struct property *property);
bool property_choice(const struct property *property, const char *label, uint64_t *value);
