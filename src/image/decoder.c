#include "image/decoder.h"

#include <stdlib.h>
#include <string.h>

#include "image/file_header.h"
#include "png_reader.h"
#include "ppm.h"
#include "store.h"

enum {
    FIRST_APPETITE = 128,
};

struct file_decoder {
    struct decoder decoder;
    uint8_t magic[MAGIC_SIZE];
    struct png_reader png;
    struct ppm_reader ppm;
};

static bool refuse_format(const struct file_decoder *self, struct problem *problem)
{
    const char *name = file_kind_name(self->magic);
    if (file_kind_of(self->magic) != FILE_OTHER)
        return problem_set(
            problem,
            "the file is %s, not a PNG or a binary PPM; send it with 'kmsdraw show', "
            "which converts it",
            name);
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
    if (memcmp(self->magic, "P6", MAGIC_SIZE) == 0)
        return ppm_read(&self->ppm, decoder, bytes, size);
    if (file_kind_of(self->magic) != FILE_PNG)
        return refuse_format(self, problem);
    return (self->png.png || png_reader_read(&self->png, decoder, self->magic, MAGIC_SIZE)) &&
           png_reader_read(&self->png, decoder, bytes, size);
}

static void destroy(struct decoder *decoder)
{
    png_reader_finish(&((struct file_decoder *)decoder)->png);
    store_finish(decoder);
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
