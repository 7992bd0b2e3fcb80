#include "property.h"

#include <string.h>

void properties_read(struct properties *properties, int fd, uint32_t object, uint32_t object_type)
{
    *properties = (struct properties){.object = object, .object_type = object_type};
    drmModeObjectProperties *list = drmModeObjectGetProperties(fd, object, object_type);
    for (uint32_t i = 0; list && i < list->count_props && i < PROPERTY_LIMIT; i++) {
        drmModePropertyRes *definition = drmModeGetProperty(fd, list->props[i]);
        if (definition)
            properties->items[properties->count++] =
                (struct property){definition, list->prop_values[i]};
    }
    drmModeFreeObjectProperties(list);
}

void properties_free(struct properties *properties)
{
    while (properties->count > 0)
        drmModeFreeProperty(properties->items[--properties->count].definition);
}

const struct property *properties_find(const struct properties *properties, const char *name)
{
    for (size_t i = 0; i < properties->count; i++) {
        if (strcmp(properties->items[i].definition->name, name) == 0)
            return &properties->items[i];
    }
    return NULL;
}

uint32_t property_id(const struct property *property)
{
    return property ? property->definition->prop_id : 0;
}

uint64_t property_value(const struct property *property)
{
    return property ? property->value : 0;
}

struct short_name property_label(const struct property *property)
{
    struct short_name label = {0};
    for (int i = 0; property && i < property->definition->count_enums; i++) {
        if (property->definition->enums[i].value == property->value)
            memcpy(label.text, property->definition->enums[i].name, sizeof label.text - 1);
    }
    return label;
}

bool property_choice(const struct property *property, const char *label, uint64_t *value)
{
    for (int i = 0; property && i < property->definition->count_enums; i++) {
        if (strcmp(property->definition->enums[i].name, label) == 0) {
            *value = property->definition->enums[i].value;
            return true;
        }
    }
    return false;
}
