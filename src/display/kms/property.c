#include "property.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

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

/* "max bpc" becomes max_bpc, and "Full aspect" full_aspect. */
static struct short_name word_for(const char *name)
{
    struct short_name word = {0};
    size_t length = 0;
    if (strcmp(name, "Limited 16:235") == 0)
        name = "limited";
    for (size_t i = 0; i < sizeof word.text - 1 && name[i]; i++) {
        if (isalnum((unsigned char)name[i]))
            word.text[length++] = (char)tolower((unsigned char)name[i]);
        else if (length > 0 && isalnum((unsigned char)name[i + 1]))
            word.text[length++] = '_';
    }
    word.text[0] = (char)(length > 0 ? word.text[0] : '_');
    return word;
}

const struct property *property_named(const struct properties *properties, const char *word)
{
    for (size_t i = 0; i < properties->count; i++) {
        if (strcasecmp(word_for(properties->items[i].definition->name).text, word) == 0)
            return &properties->items[i];
    }
    return NULL;
}

static bool has_type(const struct property *property, uint32_t type)
{
    return drmModeGetPropertyType(property->definition) == type;
}

static bool is_managed(const struct property *property)
{
    const char *name = property->definition->name;
    return strcmp(name, "DPMS") == 0 || strcmp(name, "CRTC_ID") == 0 ||
           strcmp(name, "link-status") == 0 || strcmp(name, METADATA_PROPERTY) == 0 ||
           strcmp(name, COLORSPACE_PROPERTY) == 0;
}

static bool is_range(const struct property *property)
{
    return (has_type(property, DRM_MODE_PROP_RANGE) ||
            has_type(property, DRM_MODE_PROP_SIGNED_RANGE)) &&
           property->definition->count_values == 2;
}

static bool is_read_only(const struct property *property)
{
    return property->definition->flags & DRM_MODE_PROP_IMMUTABLE ||
           !(is_range(property) || has_type(property, DRM_MODE_PROP_ENUM));
}

static struct short_name number_word(const struct property *property, uint64_t value)
{
    struct short_name word;
    if (has_type(property, DRM_MODE_PROP_SIGNED_RANGE))
        snprintf(word.text, sizeof word.text, "%" PRId64, (int64_t)value);
    else
        snprintf(word.text, sizeof word.text, "%" PRIu64, value);
    return word;
}

struct short_name property_value_word(const struct property *property)
{
    struct short_name label = property_label(property);
    if (has_type(property, DRM_MODE_PROP_BLOB))
        return word_for(property->value ? "data" : "none");
    if (has_type(property, DRM_MODE_PROP_ENUM) && *label.text)
        return word_for(label.text);
    return number_word(property, property->value);
}

static bool print_choices(const struct property *property, struct buffer *text)
{
    const drmModePropertyRes *definition = property->definition;
    if (is_managed(property) || is_read_only(property))
        return buffer_printf(text, "%s", is_managed(property) ? "managed" : "read-only");
    if (is_range(property)) {
        return buffer_printf(text, "%s..%s", number_word(property, definition->values[0]).text,
                             number_word(property, definition->values[1]).text);
    }
    for (int i = 0; i < definition->count_enums; i++) {
        if (!buffer_printf(text, "%s%s", i ? "|" : "", word_for(definition->enums[i].name).text))
            return false;
    }
    return true;
}

bool property_describe(const struct property *property, struct buffer *text)
{
    return buffer_printf(text, "%s %s ", word_for(property->definition->name).text,
                         property_value_word(property).text) &&
           print_choices(property, text) && buffer_printf(text, "\n");
}

/* Distances from the lower end compare alike for signed and unsigned ranges. */
static bool is_in_range(const struct property *property, uint64_t value)
{
    const uint64_t *ends = property->definition->values;
    return value - ends[0] <= ends[1] - ends[0];
}

bool property_takes(const struct property *property, uint64_t value)
{
    return is_range(property) && is_in_range(property, value);
}

uint64_t property_settable_value(const struct property *property)
{
    bool is_outside = is_range(property) && !is_in_range(property, property->value);
    return is_outside ? property->definition->values[1] : property->value;
}

static bool parse_number(const struct property *property, const char *word, uint64_t *value)
{
    bool is_signed = has_type(property, DRM_MODE_PROP_SIGNED_RANGE);
    char *end;
    errno = 0;
    *value = is_signed ? (uint64_t)strtoll(word, &end, 10) : strtoull(word, &end, 10);
    return errno == 0 && *end == '\0' && (is_signed || *word != '-') &&
           is_in_range(property, *value);
}

static bool parse_choice(const drmModePropertyRes *definition, const char *word, uint64_t *value)
{
    for (int i = 0; i < definition->count_enums; i++) {
        *value = definition->enums[i].value;
        if (strcasecmp(word_for(definition->enums[i].name).text, word) == 0)
            return true;
    }
    return false;
}

bool property_parse_value(const struct property *property, const char *word, uint64_t *value,
                          struct problem *problem)
{
    struct short_name name = word_for(property->definition->name);
    struct buffer choices = {0};
    if (is_managed(property)) {
        return problem_set(problem, "the daemon manages %s; %s", name.text,
                           strcmp(name.text, "dpms") == 0 ? "use power on|off"
                                                          : "properties shows what can be set");
    }
    if (is_read_only(property))
        return problem_set(problem, "%s is read-only; properties shows what can be set", name.text);
    if (is_range(property) ? parse_number(property, word, value)
                           : parse_choice(property->definition, word, value))
        return true;
    problem_set(problem, "%s does not take '%s'", name.text, word);
    if (print_choices(property, &choices) && buffer_append(&choices, "", 1))
        problem_append(problem, "; choose from %s", buffer_data(&choices));
    buffer_release(&choices);
    return false;
}
