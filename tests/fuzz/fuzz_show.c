/*
 * libFuzzer's target: bytes go through the readers of `kmsdraw show`, twice, with reads split in
 * different places. Both must give the same pictures. The daemon's decoder then shrinks each one,
 * and must accept any that the client has made itself.
 */
#include <stdlib.h>
#include <string.h>

#include "../../src/client/show/stream.h"
#include "image/decoder.h"

enum {
    LARGEST_SIDE = 300,
    PLACE_SIDE = 7,
};

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
bool __wrap_image_check_size(uint32_t width, uint32_t height, struct problem *problem);

/* The linker sends the readers' calls here. A huge picture finds nothing new, only slowly. */
bool __wrap_image_check_size(uint32_t width, uint32_t height, struct problem *problem)
{
    return (width <= LARGEST_SIDE && height <= LARGEST_SIDE) || problem_set(problem, "too large");
}

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void decode(const struct buffer *file)
{
    const uint8_t *bytes = (const uint8_t *)buffer_data(file);
    const size_t size = buffer_length(file);
    size_t all_bytes = 0;
    struct problem problem;
    struct decoder *decoder = decoder_create((struct image_account){0, &all_bytes});
    decoder->target = (struct image_target){{0, 0, PLACE_SIDE, PLACE_SIDE}, size % 3 > 0, true};
    decoder->may_shrink = true;
    bool is_whole = decoder->take(decoder, bytes, size, &problem) && decoder->is_complete;
    require(is_whole || file_kind_of(bytes) == FILE_PNG);
    decoder->destroy(decoder);
    require(all_bytes == 0);
}

/* Appends every whole picture to `pictures`, and returns how the stream ended. */
static enum stream_step read_stream(const uint8_t *bytes, size_t size, bool finely_split,
                                    struct buffer *pictures)
{
    struct stream stream = {0};
    struct conversion *conversion = &stream.conversion;
    struct buffer *output = &conversion->output;
    enum stream_step step;
    while ((step = stream_next(&stream)) == STREAM_NEEDS_INPUT || step == STREAM_PICTURE) {
        if (step == STREAM_PICTURE) {
            if (finely_split)
                decode(output);
            require(buffer_append(pictures, buffer_data(output), buffer_length(output)));
            buffer_consume(output, buffer_length(output));
            continue;
        }
        size_t part = finely_split && size > 0 ? 1 + (*bytes + size) % 13 : size;
        part = part < size ? part : size;
        require(buffer_append(&conversion->input, bytes, part));
        conversion->has_ended = part == 0;
        bytes += part;
        size -= part;
    }
    stream_release(&stream);
    return step;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    struct buffer whole = {0};
    struct buffer split = {0};
    require(read_stream(bytes, size, false, &whole) == read_stream(bytes, size, true, &split));
    require(buffer_length(&whole) == buffer_length(&split));
    require(buffer_length(&whole) == 0 ||
            memcmp(buffer_data(&whole), buffer_data(&split), buffer_length(&whole)) == 0);
    buffer_release(&whole);
    buffer_release(&split);
    return 0;
}
