#include "scripts.h"

#include <math.h>

#include "agg.h"
#include "daemon.h"
#include "xvfb.h"

enum setting {
    DIRECT,
    FRAME,
    ROTATED,
    RGB565,
    SETTINGS,
};

enum {
    /* So few that they seldom overlap. */
    SAMPLE_VERTICES = 200,
};

/* One program on one row. Each setting has a daemon to itself. */
struct entrant {
    struct daemon daemons[SETTINGS];
    double seconds[SETTINGS][ROUND_LIMIT];
};

struct race {
    const struct options *options;
    struct workload workload;
    size_t settings, rounds;
    FILE *script, *framed;
    const struct peer *peer;
    void *peer_state;
    double peer_seconds[ROUND_LIMIT];
    struct entrant entrants[DAEMON_LIMIT];
};

/* Of one program over all rows. */
struct summary {
    size_t rows, reached[2];
    size_t in_mean;
    double logarithms[2]; /* direct, and in a frame */
};

static void print_script(const struct workload *workload, bool framed, FILE *stream)
{
    fputs(framed ? "frame\n" : "", stream);
    workload_print(workload, stream);
    fputs(framed ? "present\nsync\n" : "sync\n", stream);
}

static FILE *script_of(const struct workload *workload, bool framed)
{
    FILE *script = daemon_script_create();
    print_script(workload, framed, script);
    return script;
}

/* A peer that lights many more or fewer pixels is not doing the same work. */
static void check_sample(const struct race *race)
{
    struct workload sample = race->workload;
    sample.count = 1 + SAMPLE_VERTICES / sample.corners;
    FILE *script = script_of(&sample, false);
    struct daemon daemon =
        daemon_start(race->options->daemons[0], sample.width, sample.height, NULL);
    daemon_time(&daemon, script);
    race->peer->draw(race->peer_state, &sample);
    size_t ours = daemon_count_lit(&daemon);
    size_t theirs = race->peer->count_lit(race->peer_state);
    if (3 * ours > 4 * theirs || 3 * theirs > 4 * ours || ours == 0)
        printf("Unfair: on a sample of %s, kmsdrawd lights %zu pixels and %s %zu\n",
               sample.row->name, ours, race->peer->name, theirs);
    daemon_stop(&daemon);
    fclose(script);
}

static struct daemon start_for(const struct race *race, size_t who, enum setting setting)
{
    const char *program = race->options->daemons[who];
    int32_t width = race->workload.width;
    int32_t height = race->workload.height;
    if (setting == ROTATED)
        return daemon_start(program, height, width, "--rotate=90");
    return daemon_start(program, width, height, setting == RGB565 ? "--format=rgb565" : NULL);
}

static void run_round(struct race *race)
{
    double start = seconds_now();
    race->peer->draw(race->peer_state, &race->workload);
    race->peer_seconds[race->rounds] = seconds_now() - start;
    for (size_t who = 0; who < race->options->daemon_count; who++) {
        struct entrant *entrant = &race->entrants[who];
        for (enum setting setting = 0; setting < race->settings; setting++)
            entrant->seconds[setting][race->rounds] = daemon_time(
                &entrant->daemons[setting], setting == FRAME ? race->framed : race->script);
    }
}

static void print_result(struct race *race, size_t who, struct summary *summary)
{
    const struct row *row = race->workload.row;
    double peer = percentile(race->peer_seconds, race->rounds, 0.5);
    double ours[SETTINGS] = {0};
    bool in_mean = race->peer == &xvfb_peer && row->kind != KIND_POINT;
    for (enum setting setting = 0; setting < race->settings; setting++)
        ours[setting] = percentile(race->entrants[who].seconds[setting], race->rounds, 0.5);
    summary->rows++;
    summary->in_mean += in_mean;
    printf("| %-14s | %6zu | %-4s | %9.1f | %9.1f | %4.2f |", row->name, who + 1, race->peer->name,
           1e9 * peer / (double)row->count, 1e9 * ours[DIRECT] / (double)row->count, row->mark);
    for (enum setting setting = DIRECT; setting < race->settings; setting++) {
        bool is_speed = setting <= FRAME;
        double ratio = is_speed ? peer / ours[setting] : ours[setting] / ours[DIRECT];
        bool reached = is_speed ? ratio >= row->mark : ratio <= 2;
        printf(" %6.2f%c |", ratio, reached ? ' ' : '!');
        if (is_speed) {
            summary->reached[setting] += reached;
            summary->logarithms[setting] += in_mean ? log(ratio) : 0;
        }
    }
    printf(" %4.1f |\n", daemon_mib_beyond_pixels(&race->entrants[who].daemons[DIRECT], "VmHWM"));
}

static void measure_row(const struct options *options, const struct row *row,
                        struct summary *summaries)
{
    struct race race = {.options = options,
                        .workload = workload_create(row),
                        .settings = options->direct_only ? 1 : SETTINGS,
                        .peer = row->traits & ANTIALIASED && row->kind != KIND_TEXT ? &agg_peer
                                                                                    : &xvfb_peer};
    race.script = script_of(&race.workload, false);
    race.framed = script_of(&race.workload, true);
    race.peer_state = race.peer->prepare(&race.workload);
    check_sample(&race);
    for (size_t who = 0; who < options->daemon_count; who++) {
        for (enum setting setting = 0; setting < race.settings; setting++)
            race.entrants[who].daemons[setting] = start_for(&race, who, setting);
    }
    double start = seconds_now();
    /* The first round only warms up. */
    for (run_round(&race); options_want_round(options, race.rounds, start); race.rounds++)
        run_round(&race);
    for (size_t who = 0; who < options->daemon_count; who++) {
        print_result(&race, who, &summaries[who]);
        for (enum setting setting = 0; setting < race.settings; setting++)
            daemon_stop(&race.entrants[who].daemons[setting]);
    }
    race.peer->finish(race.peer_state);
    fclose(race.script);
    fclose(race.framed);
    workload_destroy(&race.workload);
}

static void print_heading(const struct options *options)
{
    printf("\nScripts: medians of interleaved rounds. Direct and frame are times the peer's speed. "
           "Rotated\n"
           "and rgb565 are times the direct time, and should stay under 2. A ! is a miss. MiB is "
           "the peak\n"
           "beyond the pixels.\n"
           "| Row            | daemon | peer | its ns ea | our ns ea | mark |  direct |%s  MiB |\n",
           options->direct_only ? "" : "   frame | rotated |  rgb565 |");
}

static void print_summary(const struct options *options, size_t who, const struct summary *summary)
{
    for (size_t framed = 0; framed < (options->direct_only ? 1 : 2); framed++) {
        printf("Daemon %zu, %s: %zu of %zu rows reach their mark.", who + 1,
               framed ? "in a frame" : "direct", summary->reached[framed], summary->rows);
        if (summary->in_mean > 0)
            printf(" The geometric mean of %zu Xvfb rows (not point) is %.2f; its mark is 2.2.",
                   summary->in_mean, exp(summary->logarithms[framed] / (double)summary->in_mean));
        putchar('\n');
    }
}

static void write_row(const struct options *options, const struct row *row)
{
    struct workload workload = workload_create(row);
    FILE *file = options_create_script(options, row->name);
    print_script(&workload, false, file);
    require(fclose(file) == 0, "write a script");
    workload_destroy(&workload);
}

bool scripts_measure(const struct options *options)
{
    struct summary summaries[DAEMON_LIMIT] = {0};
    bool found = false;
    for (const struct row *row = rows; row < rows + row_count; row++) {
        if (!options_choose(options, "scripts", row->name))
            continue;
        if (options->lists) {
            puts(row->name);
        } else if (options->folder) {
            write_row(options, row);
        } else {
            if (!found)
                print_heading(options);
            measure_row(options, row, summaries);
        }
        found = true;
    }
    for (size_t who = 0; who < options->daemon_count && summaries[who].rows > 0; who++)
        print_summary(options, who, &summaries[who]);
    return found;
}
