/* libFuzzer's target: any bytes are an EDID, and the answer to `monitor` must stay plain lines. */
#include <stdlib.h>

#include "../../src/server/monitor_replies.h"
#include "base/utf8.h"
#include "display/edid.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

/* Each line but the last must start with a key, or a client would take it for another reply. */
static void check_lines(const char *text, size_t length)
{
    static const char *const keys[] = {"name ",          "maker ",         "product ",
                                       "serial ",        "serial_number ", "date ",
                                       "size ",          "text ",          "warning ",
                                       "eotf ",          "max_luminance ", "max_average_luminance ",
                                       "min_luminance ", "colorimetry ",   "depths "};
    for (size_t at = 0, size; at < length - strlen("ok\n"); at += size) {
        uint32_t character = 0;
        bool is_known = at > 0 && text[at - 1] != '\n';
        for (size_t i = 0; i < ARRAY_LENGTH(keys) && !is_known; i++)
            is_known = strncmp(text + at, keys[i], strlen(keys[i])) == 0;
        size = utf8_decode(text + at, length - at, &character);
        if (!is_known || size == 0 || (character < ' ' && character != '\n') ||
            (character >= 0x7f && character < 0xa0))
            abort();
    }
}

static void ask(const uint8_t *bytes, size_t size)
{
    struct output_state state = {
        .name = "DP-1", .connected = true, .edid = bytes, .edid_size = size};
    struct buffer reply = {0};
    struct problem problem;
    if (reply_monitor(&state, &reply, &problem))
        check_lines(buffer_data(&reply), buffer_length(&reply));
    buffer_release(&reply);
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    ask(bytes, size);
    /* Few mutations get past the checksum unless it is mended. */
    uint8_t *mended = size >= EDID_BLOCK_SIZE ? malloc(size) : NULL;
    if (!mended)
        return 0;
    memcpy(mended, bytes, size);
    uint8_t *checksum = &mended[EDID_BLOCK_SIZE - 1];
    *checksum = 0;
    for (const uint8_t *byte = mended; byte < checksum; byte++)
        *checksum = (uint8_t)(*checksum - *byte);
    ask(mended, size);
    free(mended);
    return 0;
}
