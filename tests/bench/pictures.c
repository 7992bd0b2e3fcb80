#include "pictures.h"

#include <png.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "daemon.h"

enum {
    WIDTH = 1920,
    HEIGHT = 1080,
    BYTES = 3 * WIDTH * HEIGHT,
    ROUNDS = 21,
};

static FILE *make_noise(bool is_filtered)
{
    unsigned short seed[3] = {1, 2, 3};
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = WIDTH,
                       .height = HEIGHT,
                       .format = PNG_FORMAT_RGB,
                       .flags = is_filtered ? 0 : PNG_IMAGE_FLAG_FAST};
    uint8_t *levels = allocate(BYTES);
    FILE *file = fdopen(memfd_create("picture", 0), "w+");
    for (size_t i = 0; i < BYTES; i++)
        levels[i] = (uint8_t)(nrand48(seed) >> 8);
    require(file && png_image_write_to_stdio(&image, file, 0, levels, 0, NULL) && fflush(file) == 0,
            "write a PNG");
    free(levels);
    return file;
}

/* Into memory that is already faulted in, with no conversion. */
static double time_libpng(FILE *file, struct picture room)
{
    png_image image = {.version = PNG_IMAGE_VERSION};
    rewind(file);
    double start = seconds_now();
    require(png_image_begin_read_from_stdio(&image, file) &&
                png_image_finish_read(&image, NULL, room.pixels, 0, NULL),
            "read a PNG");
    return seconds_now() - start;
}

/* From starting the client to its exit, which follows the drawing. */
static double time_show(FILE *file, const struct daemon *daemon)
{
    int status;
    require(dup2(fileno(file), STDIN_FILENO) >= 0 && lseek(STDIN_FILENO, 0, SEEK_SET) == 0,
            "pass the PNG on");
    double start = seconds_now();
    pid_t client =
        process_start((const char *[]){"./kmsdraw", "-s", daemon->socket, "show", "-", NULL}, -1);
    require(waitpid(client, &status, 0) == client && status == 0, "run kmsdraw show");
    return seconds_now() - start;
}

static void measure_file(const struct options *options, bool is_filtered)
{
    FILE *file = make_noise(is_filtered);
    struct picture room = picture_create(WIDTH, HEIGHT);
    for (size_t who = 0; who < options->daemon_count; who++) {
        struct daemon daemon = daemon_start(options->daemons[who], WIDTH, HEIGHT, NULL);
        double times[2][ROUNDS];
        for (size_t round = 0; round < ROUNDS; round++) {
            times[0][round] = 1000 * time_libpng(file, room);
            times[1][round] = 1000 * time_show(file, &daemon);
        }
        double alone = percentile(times[0], ROUNDS, 0.5);
        double shown = percentile(times[1], ROUNDS, 0.5);
        printf("| %-7s | %6zu | %12.1f | %14.1f | %5.2f |\n", is_filtered ? "usual" : "none",
               who + 1, alone, shown, shown / alone);
        daemon_stop(&daemon);
    }
    picture_destroy(room);
    fclose(file);
}

bool pictures_measure(const struct options *options)
{
    if (!options_choose(options, "pictures", ""))
        return false;
    puts("\nPictures: 1080p noise as a PNG, in ms. The mark for the ratio is at most 1.5.\n"
         "| Filters | daemon | libpng alone | kmsdraw show - | ratio |");
    measure_file(options, true);
    measure_file(options, false);
    return true;
}
