/* Usage: bench [lines|fills|latency|growth]..., in the folder that holds kmsdrawd. */
#include "bench.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#include "base/loop.h"

double seconds_now(void)
{
    return (double)loop_now() / 1e9;
}

static int compare(const void *a, const void *b)
{
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

double percentile(double *values, size_t count, double share)
{
    qsort(values, count, sizeof *values, compare);
    return values[(size_t)(share * (double)(count - 1) + 0.5)];
}

void require(bool condition, const char *what)
{
    if (!condition) {
        fprintf(stderr, "bench: cannot %s: %s\n", what, strerror(errno));
        exit(EXIT_FAILURE);
    }
}

void *allocate(size_t size)
{
    void *memory = calloc(1, size);
    require(memory != NULL, "allocate");
    return memory;
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        void (*measure)(void);
    } parts[] = {{"lines", measure_lines},
                 {"fills", measure_fills},
                 {"latency", measure_latency},
                 {"growth", measure_growth}};
    int measured = 0;
    signal(SIGPIPE, SIG_IGN);
    setvbuf(stdout, NULL, _IOLBF, 0);
    for (size_t part = 0; part < ARRAY_LENGTH(parts); part++) {
        bool wanted = argc == 1;
        for (int i = 1; i < argc; i++)
            wanted |= strcmp(argv[i], parts[part].name) == 0;
        if (wanted)
            parts[part].measure();
        measured += wanted;
    }
    if (measured == 0)
        fputs("Usage: bench [lines|fills|latency|growth]...\n", stderr);
    return measured > 0 ? EXIT_SUCCESS : 2;
}
