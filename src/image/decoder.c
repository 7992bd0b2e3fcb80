#include "image/decoder.h"

#include <stdlib.h>
#include <string.h>

#include "png_reader.h"
#include "ppm.h"

enum {
    MAGIC_SIZE = 2,
    FIRST_APPETITE = 128,
};

struct file_decoder {
    struct decoder decoder;
    uint8_t magic[MAGIC_SIZE];
    struct png_reader png;
    struct ppm_reader ppm;
};

static bool starts_with(const struct file_decoder *self, const char *magic)
{
    return memcmp(self->magic, magic, MAGIC_SIZE) == 0;
}

static bool refuse_format(const struct file_decoder *self, struct problem *problem)
{
    static const struct {
        const char *magic, *name;
    } formats[] = {{"GI", "a GIF"},      {"BM", "a BMP"},  {"RI", "a WebP"}, {"II", "a TIFF"},
                   {"MM", "a TIFF"},     {"<?", "an SVG"}, {"<s", "an SVG"}, {"%P", "a PDF"},
                   {"P3", "a text PPM"}, {"P5", "a PGM"},  {"P4", "a PBM"}};
    const char *name = "of an unknown kind";
    if (starts_with(self, "\xff\xd8"))
        return problem_set(problem, "the file is a JPEG, not a PNG or a binary PPM; send it with "
                                    "'kmsdraw show', which converts it");
    for (size_t i = 0; i < ARRAY_LENGTH(formats); i++)
        name = starts_with(self, formats[i].magic) ? formats[i].name : name;
    return problem_set(problem, "the file is %s, not a PNG or a binary PPM; convert it to PNG",
                       name);
}

static bool take(struct decoder *decoder, const uint8_t *bytes, size_t size,
                 struct problem *problem)
{
    struct file_decoder *self = (struct file_decoder *)decoder;
    decoder->problem = problem;
    if (size > IMAGE_FILE_LIMIT - decoder->bytes_taken)
        return problem_set(problem, "the file is past the limit of %d MiB; make it smaller",
                           IMAGE_FILE_LIMIT >> 20);
    for (; size > 0 && decoder->bytes_taken < MAGIC_SIZE; size--)
        self->magic[decoder->bytes_taken++] = *bytes++;
    if (decoder->bytes_taken < MAGIC_SIZE)
        return true;
    decoder->bytes_taken += size;
    if (starts_with(self, "P6"))
        return ppm_read(&self->ppm, decoder, bytes, size);
    if (!starts_with(self, "\x89P"))
        return refuse_format(self, problem);
    return (self->png.png || png_reader_read(&self->png, decoder, self->magic, MAGIC_SIZE)) &&
           png_reader_read(&self->png, decoder, bytes, size);
}

static void destroy(struct decoder *decoder)
{
    png_reader_finish(&((struct file_decoder *)decoder)->png);
    image_release(decoder->image);
    free(decoder);
}

struct decoder *decoder_create(struct image_account account)
{
    struct file_decoder *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    self->decoder = (struct decoder){take, destroy, account, .appetite = FIRST_APPETITE};
    return &self->decoder;
}
