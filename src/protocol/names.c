#include "names.h"

void names_add(struct names *names, const char *name, const void *value)
{
    char padded[8] = {0};
    size_t length = strlen(name);
    memcpy(padded, name, length < sizeof padded ? length : sizeof padded);
    uint64_t key = name_key((struct text){padded, length});
    size_t at = name_first_slot(key);
    while (names->slots[at].key != 0)
        at = (at + 1) % NAME_SLOTS;
    names->slots[at] = (struct name_slot){key, name, value};
    names->count++;
}
