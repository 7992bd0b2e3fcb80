#include "typing.h"

#include <stdlib.h>
#include <xkbcommon/xkbcommon-compose.h>
#include <xkbcommon/xkbcommon.h>

#include "base/utf8.h"

enum {
    TYPED_LIMIT = 8192, /* bytes; the longest QR code has 7089 digits */
    EVDEV_TO_XKB = 8,   /* added to a key's code */
    KEY_PRESSED = 1,
    KEY_REPEATED = 2,
};

/* No scan has a gap as long as this. */
#define PAUSE SECOND
/* A key that comes this soon after the device is opened may be from the middle of a scan. */
#define SCAN_GAP (50 * MILLISECOND)

struct typing {
    struct layout *layout;
    struct xkb_state *modifiers;      /* NULL before the first key */
    struct xkb_compose_state *accent; /* NULL before the first dead key */
    uint64_t opened, last_press;
    struct timer silence; /* ends a line that has lost keys, as Enter may be among them */
    bool has_lost_keys, has_failed;
    struct problem failure;
    size_t length;
    char line[TYPED_LIMIT];
};

static struct xkb_keymap *keymap_of(struct layout *layout)
{
    if (!layout->has_sought_keymap && (layout->context = xkb_context_new(XKB_CONTEXT_NO_FLAGS))) {
        xkb_context_set_log_level(layout->context, XKB_LOG_LEVEL_CRITICAL);
        /* The library reads XKB_DEFAULT_LAYOUT and its kin, but fails if that is set and empty. */
        const char *name = getenv("XKB_DEFAULT_LAYOUT");
        struct xkb_rule_names names = {.layout = name && !*name ? "us" : NULL};
        layout->keymap =
            xkb_keymap_new_from_names(layout->context, &names, XKB_KEYMAP_COMPILE_NO_FLAGS);
    }
    layout->has_sought_keymap = true;
    return layout->keymap;
}

/* The table of this locale serves every Latin layout, and a service has no locale of its own. */
static struct xkb_compose_table *accents_of(struct layout *layout)
{
    if (!layout->has_sought_accents)
        layout->accents = xkb_compose_table_new_from_locale(layout->context, "en_US.UTF-8",
                                                            XKB_COMPOSE_COMPILE_NO_FLAGS);
    layout->has_sought_accents = true;
    return layout->accents;
}

void layout_release(struct layout *layout)
{
    xkb_compose_table_unref(layout->accents);
    xkb_keymap_unref(layout->keymap);
    xkb_context_unref(layout->context);
}

/* The line will end in its first failure, and not in text. */
static void fail(struct typing *typing, const char *message)
{
    if (!typing->has_failed)
        problem_set(&typing->failure, "%s", message);
    typing->has_failed = true;
}

static void start_line(struct typing *typing)
{
    /* One of the lost keys may have been Caps Lock. */
    if (typing->has_lost_keys) {
        xkb_state_unref(typing->modifiers);
        typing->modifiers = NULL;
    }
    loop_disarm(typing->layout->loop, &typing->silence);
    if (typing->accent)
        xkb_compose_state_reset(typing->accent);
    typing->has_lost_keys = typing->has_failed = false;
    typing->length = 0;
}

static void end_line(void *data)
{
    struct typing *typing = data;
    const struct input_listener *listener = typing->layout->listener;
    if (typing->has_failed || typing->length > 0)
        listener->typed(listener->data, (struct text){typing->line, typing->length},
                        typing->has_failed ? &typing->failure : NULL);
    start_line(typing);
}

static void await_silence(struct typing *typing)
{
    loop_arm(typing->layout->loop, &typing->silence, loop_now() + PAUSE);
}

static void append(struct typing *typing, const char *bytes, size_t length)
{
    if (typing->length + length > TYPED_LIMIT) {
        fail(typing, "the typed line is past the limit of 8192 bytes; end each scan with Enter");
        return;
    }
    memcpy(typing->line + typing->length, bytes, length);
    typing->length += length;
}

static void erase_character(struct typing *typing)
{
    while (typing->length > 0 && (typing->line[--typing->length] & 0xc0) == 0x80)
        continue;
}

static bool has_pending_accent(const struct typing *typing)
{
    return typing->accent && xkb_compose_state_get_status(typing->accent) == XKB_COMPOSE_COMPOSING;
}

static bool is_dead_key(xkb_keysym_t symbol)
{
    return symbol >= XKB_KEY_dead_grave && symbol <= XKB_KEY_dead_longsolidusoverlay;
}

/* Takes a dead key, such as ^ on a German keyboard, or a key that follows one. */
static void compose(struct typing *typing, xkb_keysym_t symbol)
{
    if (!typing->accent && accents_of(typing->layout))
        typing->accent = xkb_compose_state_new(typing->layout->accents, XKB_COMPOSE_STATE_NO_FLAGS);
    if (!typing->accent) {
        fail(typing, "a dead key was typed, and there is no table of accents; install libx11-data");
        return;
    }
    xkb_compose_state_feed(typing->accent, symbol);
    if (has_pending_accent(typing))
        return;
    char bytes[64];
    if (xkb_compose_state_get_utf8(typing->accent, bytes, sizeof bytes) > 0)
        append(typing, bytes, strlen(bytes));
    else
        fail(typing, "a dead key was followed by a key that takes no accent; give the scanner and "
                     "XKB_DEFAULT_LAYOUT the same layout");
}

static bool is_enter(unsigned code)
{
    return code == KEY_ENTER || code == KEY_KPENTER;
}

static void type_key(struct typing *typing, unsigned code)
{
    xkb_keycode_t key = code + EVDEV_TO_XKB;
    xkb_keysym_t symbol = xkb_state_key_get_one_sym(typing->modifiers, key);
    uint32_t character = xkb_state_key_get_utf32(typing->modifiers, key);
    /* A scanner that ends with CR LF sends the LF as Ctrl-J, after Enter. */
    bool is_rest_of_line_end = character == '\n' && typing->length == 0;
    char bytes[UTF8_LONGEST];
    if (symbol == XKB_KEY_BackSpace && has_pending_accent(typing))
        xkb_compose_state_reset(typing->accent);
    else if (symbol == XKB_KEY_BackSpace)
        erase_character(typing);
    else if (is_dead_key(symbol) || has_pending_accent(typing))
        compose(typing, symbol);
    else if (xkb_keysym_to_utf32(symbol) != 0 && !is_enter(code) && !is_rest_of_line_end)
        append(typing, bytes, utf8_encode(bytes, character));
    xkb_state_update_key(typing->modifiers, key, XKB_KEY_DOWN);
}

/* Num Lock stays on: there is no cursor for the keypad to move, and no light to show its state. */
static bool prepare_modifiers(struct typing *typing)
{
    if (!typing->modifiers && keymap_of(typing->layout) &&
        (typing->modifiers = xkb_state_new(typing->layout->keymap))) {
        xkb_state_update_key(typing->modifiers, KEY_NUMLOCK + EVDEV_TO_XKB, XKB_KEY_DOWN);
        xkb_state_update_key(typing->modifiers, KEY_NUMLOCK + EVDEV_TO_XKB, XKB_KEY_UP);
    }
    return typing->modifiers != NULL;
}

static void press(struct typing *typing, unsigned code, uint64_t time)
{
    const struct input_listener *listener = typing->layout->listener;
    /* Such keys were meant for something else, as is the Y that answered a question. */
    if (time > typing->last_press + PAUSE && !typing->has_lost_keys &&
        !listener->awaits_text_since(listener->data, typing->last_press))
        start_line(typing);
    typing->last_press = time;
    if (time < typing->opened + SCAN_GAP)
        fail(typing, "the scan began before its device was opened; scan again");
    if (typing->has_lost_keys)
        await_silence(typing);

    if (prepare_modifiers(typing)) {
        type_key(typing, code);
    } else {
        fail(typing, "cannot load the keyboard layout; check XKB_DEFAULT_LAYOUT and "
                     "XKB_DEFAULT_VARIANT, and install xkb-data");
    }
    if (is_enter(code))
        end_line(typing);
}

void typing_feed(struct typing *typing, const struct input_event *event)
{
    if (event->type == EV_SYN && event->code == SYN_DROPPED) {
        fail(typing, "keys came too fast, and the kernel dropped some; scan again, or set the "
                     "scanner to pause between keys");
        typing->has_lost_keys = true;
        await_silence(typing);
    }
    if (event->type != EV_KEY || event->value == KEY_REPEATED || event->code == KEY_NUMLOCK)
        return;
    if (event->value == KEY_PRESSED)
        press(typing, event->code,
              (uint64_t)event->input_event_sec * SECOND + (uint64_t)event->input_event_usec * 1000);
    else if (typing->modifiers)
        xkb_state_update_key(typing->modifiers, event->code + EVDEV_TO_XKB, XKB_KEY_UP);
}

struct typing *typing_create(struct layout *layout)
{
    struct typing *typing = calloc(1, sizeof *typing);
    if (!typing)
        return NULL;
    typing->layout = layout;
    typing->opened = loop_now();
    typing->silence = (struct timer){.fire = end_line, .data = typing};
    return typing;
}

void typing_destroy(struct typing *typing)
{
    if (!typing)
        return;
    loop_disarm(typing->layout->loop, &typing->silence);
    xkb_compose_state_unref(typing->accent);
    xkb_state_unref(typing->modifiers);
    free(typing);
}
