/* The EDID reader, and the answer to `monitor`, on EDIDs that no kernel would pass on. */
#include "../../../src/server/monitor_replies.h"
#include "../support.h"

static uint8_t edid[256];

static void mend_checksum(void)
{
    edid[127] = 0;
    for (size_t i = 0; i < 127; i++)
        edid[127] = (uint8_t)(edid[127] - edid[i]);
}

/* Maker ABC, product 0x1234, week 7 of 2020, 53 by 30 cm. */
static int start(void **state)
{
    static const uint8_t head[] = {0, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0, 0x04, 0x43, 0x34, 0x12,
                                   0, 0,    0,    0,    7,    30,   1,    4, 0,    53,   30};
    (void)state;
    memset(edid, 0, sizeof edid);
    memcpy(edid, head, sizeof head);
    return 0;
}

static void put_text(size_t slot, uint8_t tag, const char text[13])
{
    edid[54 + 18 * slot + 3] = tag;
    memcpy(edid + 54 + 18 * slot + 5, text, 13);
}

static void put_timing_size(int width, int height)
{
    edid[54] = 1;
    edid[66] = (uint8_t)width;
    edid[67] = (uint8_t)height;
    edid[68] = (uint8_t)(width >> 8 << 4 | height >> 8);
}

/* The reply or the error must hold these words. */
static void expect(size_t size, bool succeeds, const char *words)
{
    struct output_state output = {
        .name = "DP-1", .connected = true, .edid = edid, .edid_size = size};
    struct buffer reply = {0};
    struct problem problem;
    assert_int_equal(reply_monitor(&output, &reply, &problem), succeeds);
    assert_true(buffer_append(&reply, "", 1));
    const char *answer = succeeds ? buffer_data(&reply) : problem.message;
    if (!strstr(answer, words))
        fail_msg("'%s' lacks '%s'", answer, words);
    buffer_release(&reply);
}

static void expect_lines(const char *lines)
{
    mend_checksum();
    expect(128, true, lines);
}

static void only_what_is_given_is_listed(void **state)
{
    (void)state;
    expect_lines("maker ABC\nproduct 4660\ndate 2020-W07\nsize 530x300\nok\n");
    edid[15] = 0x80;
    edid[16] = 0;
    edid[22] = 0;
    expect_lines("serial 2147483648\nserial_number 2147483648\ndate 2020\nok\n");
    edid[16] = 0xff;
    put_text(1, 0xfc, "Thirteen long");
    put_text(2, 0xff, "S1 \n         ");
    put_text(3, 0xfe, "LP140WF6\n    ");
    expect_lines(
        "name Thirteen long\nmaker ABC\nproduct 4660\nserial S1\nserial_number 2147483648\n"
        "date 2020 model\ntext LP140WF6\nok\n");
}

static void the_finer_size_counts_unless_the_coarse_one_denies_it(void **state)
{
    (void)state;
    put_timing_size(527, 296);
    expect_lines("size 527x296\n");
    put_timing_size(160, 90);
    expect_lines("size 530x300\n");
    edid[21] = edid[22] = 0;
    expect_lines("size 160x90\n");
}

static void strings_stay_text(void **state)
{
    (void)state;
    put_text(0, 0xfc, "\033[2J\rok\r\x9b\xff%s\a");
    expect_lines("name \\x1b[2J\\x0dok\\x0d\\x9b\\xff%s\\x07\nmaker");
    put_text(0, 0xfc, "\1\1\1\1\1\1\1\1\1\1\1\1\2");
    expect_lines("\\x01\\x02\nmaker");
}

static void each_fault_is_named(void **state)
{
    (void)state;
    edid[126] = 1;
    mend_checksum();
    expect(0, false, "DP-1 has no EDID");
    expect(127, false, "short: 127 bytes");
    expect(255, true, "warning an extension block is missing\nok\n");
    expect(256, true, "size 530x300\nok\n");
    edid[200] = 1;
    expect(256, true, "warning an extension block has a bad checksum\nok\n");
    edid[20] = 1;
    expect(256, false, "its EDID has a bad checksum");
    edid[0] = 1;
    expect(256, false, "does not start with");
}

static void put_extension(const uint8_t *bytes, size_t size)
{
    edid[126] = 1;
    mend_checksum();
    memset(edid + 128, 0, 128);
    memcpy(edid + 128, bytes, size);
}

/* The luminances are what edid-decode prints for these codes. */
static void the_extensions_tell_what_the_monitor_takes(void **state)
{
    static const uint8_t cta[] = {2,    3, 22,   0,    0x66, 3, 12,   0, 0x10, 0,  0x30,
                                  0xe3, 5, 0xc1, 0x81, 0xe6, 6, 0x0d, 1, 139,  96, 17};
    static const uint8_t displayid[] = {0x70, 0x20, 12, 0,    0, 0x20, 0, 1, 9,
                                        0x81, 0,    5,  0xe4, 6, 0x05, 1, 96};
    (void)state;
    put_extension(cta, sizeof cta);
    expect(256, true,
           "size 530x300\neotf sdr pq hlg\nmax_luminance 1015.241\nmax_average_luminance 400.000\n"
           "min_luminance 0.045\ncolorimetry xvycc601 bt2020ycc bt2020rgb p3\ndepths 8 10 "
           "12\nwarning");
    edid[130]--; /* the last block now runs into the timings */
    expect(256, true, "size 530x300\ncolorimetry");
    edid[20] = 0xb5;
    put_extension(displayid, sizeof displayid);
    expect(256, true, "size 530x300\neotf sdr pq\nmax_luminance 400.000\ndepths 10\nwarning");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_setup(only_what_is_given_is_listed, start),
        cmocka_unit_test_setup(the_finer_size_counts_unless_the_coarse_one_denies_it, start),
        cmocka_unit_test_setup(strings_stay_text, start),
        cmocka_unit_test_setup(the_extensions_tell_what_the_monitor_takes, start),
        cmocka_unit_test_setup(each_fault_is_named, start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
