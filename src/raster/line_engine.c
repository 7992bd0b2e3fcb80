#include "raster/line_engine.h"

#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "raster/bands.h"

enum {
    /* Fewer lines than this, on their own, are not worth sorting. */
    FEW_LINES = 64,
    /* Fewer pixels than this are drawn before a thread could wake. */
    FEW_PIXELS = 100000,
    HELPER_STACK = 256 * 1024,
};

struct line_engine {
    enum line_path path;
    struct bands *batches; /* two, or NULL until they are needed */
    struct bands *filling; /* NULL once finished */
    struct surface surface;
    struct box clip;

    bool wants_helper, has_helper;
    pthread_t helper;
    int shunned_processor;
    pthread_mutex_t lock; /* over all that follows */
    pthread_cond_t work_arrived, helper_paused;
    const struct bands *drawing;
    /* The unclaimed bands. Each thread starts from its own end, whose rows its cache holds. */
    uint32_t low, high;
    bool helper_is_drawing, stopping;
};

static void *help(void *data)
{
    struct line_engine *engine = data;
    pthread_mutex_lock(&engine->lock);
    while (!engine->stopping) {
        if (engine->low == engine->high) {
            engine->helper_is_drawing = false;
            pthread_cond_signal(&engine->helper_paused);
            pthread_cond_wait(&engine->work_arrived, &engine->lock);
            continue;
        }
        uint32_t band = engine->low++;
        engine->helper_is_drawing = true;
        pthread_mutex_unlock(&engine->lock);
        bands_draw(engine->drawing, band);
        pthread_mutex_lock(&engine->lock);
    }
    pthread_mutex_unlock(&engine->lock);
    return NULL;
}

/* Without a helper, the caller draws every band itself. */
static void start_helper(struct line_engine *engine)
{
    pthread_attr_t attributes;
    engine->wants_helper = false;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, HELPER_STACK);
    engine->has_helper = pthread_create(&engine->helper, &attributes, help, engine) == 0;
    pthread_attr_destroy(&attributes);
}

/* Left alone, Linux may wake the helper on its caller's processor and leave another one idle. */
static void keep_helper_apart(struct line_engine *engine)
{
    int processor = sched_getcpu();
    cpu_set_t others;
    if (processor < 0 || processor == engine->shunned_processor ||
        sched_getaffinity(0, sizeof others, &others) != 0)
        return;
    engine->shunned_processor = processor;
    CPU_CLR((size_t)processor, &others);
    /* If there is no other, this fails and changes nothing. */
    pthread_setaffinity_np(engine->helper, sizeof others, &others);
}

static void complete_drawing(struct line_engine *engine)
{
    pthread_mutex_lock(&engine->lock);
    while (engine->low < engine->high) {
        uint32_t band = --engine->high;
        pthread_mutex_unlock(&engine->lock);
        bands_draw(engine->drawing, band);
        pthread_mutex_lock(&engine->lock);
    }
    while (engine->helper_is_drawing)
        pthread_cond_wait(&engine->helper_paused, &engine->lock);
    pthread_mutex_unlock(&engine->lock);
}

static void hand_over(struct line_engine *engine)
{
    bool worth_sharing = engine->filling->pixels >= FEW_PIXELS || engine->path == PATH_THREADS;
    if (worth_sharing && engine->wants_helper)
        start_helper(engine);
    complete_drawing(engine);
    pthread_mutex_lock(&engine->lock);
    engine->drawing = engine->filling;
    engine->low = 0;
    engine->high = engine->filling->band_count;
    pthread_mutex_unlock(&engine->lock);
    if (worth_sharing && engine->has_helper) {
        keep_helper_apart(engine);
        pthread_cond_signal(&engine->work_arrived);
    }
    engine->filling = NULL;
}

void line_engine_finish(struct line_engine *engine)
{
    if (!engine->filling)
        return;
    hand_over(engine);
    complete_drawing(engine);
}

static void start_filling(struct line_engine *engine)
{
    engine->filling = &engine->batches[engine->drawing == engine->batches];
    bands_start(engine->filling, &engine->surface, engine->clip);
}

static bool has_same_target(const struct line_engine *engine, const struct surface *surface,
                            struct box clip)
{
    const struct surface *present = &engine->surface;
    return present->origin == surface->origin && present->step_x == surface->step_x &&
           present->step_y == surface->step_y && box_equals(engine->clip, clip);
}

static bool should_sort(struct line_engine *engine, size_t count)
{
    if (engine->path == PATH_PLAIN ||
        (engine->path == PATH_AUTOMATIC && !engine->filling && count < FEW_LINES))
        return false;
    if (!engine->batches)
        engine->batches = malloc(2 * sizeof *engine->batches);
    return engine->batches != NULL;
}

void line_engine_draw(struct line_engine *engine, const struct surface *surface, struct box clip,
                      const struct inked_line *lines, size_t count)
{
    if (!has_same_target(engine, surface, clip))
        line_engine_finish(engine);
    if (!should_sort(engine, count)) {
        line_draw_all(surface, clip, lines, count);
        return;
    }
    engine->surface = *surface;
    engine->clip = clip;
    if (!engine->filling)
        start_filling(engine);
    for (size_t done = 0; done < count;) {
        done += bands_add(engine->filling, lines + done, count - done);
        /* An overflow would leave a tiny last batch, in which every pixel misses the cache. */
        if (done < count || bands_are_nearly_full(engine->filling)) {
            hand_over(engine);
            start_filling(engine);
        }
    }
}

static bool has_second_processor(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) > 1;
}

struct line_engine *line_engine_create(enum line_path path)
{
    struct line_engine *engine = malloc(sizeof *engine);
    if (engine) {
        *engine =
            (struct line_engine){.path = path,
                                 .shunned_processor = -1,
                                 .wants_helper = path == PATH_THREADS ||
                                                 (path == PATH_AUTOMATIC && has_second_processor()),
                                 .lock = PTHREAD_MUTEX_INITIALIZER,
                                 .work_arrived = PTHREAD_COND_INITIALIZER,
                                 .helper_paused = PTHREAD_COND_INITIALIZER};
    }
    return engine;
}

void line_engine_destroy(struct line_engine *engine)
{
    line_engine_finish(engine);
    if (engine->has_helper) {
        pthread_mutex_lock(&engine->lock);
        engine->stopping = true;
        pthread_cond_signal(&engine->work_arrived);
        pthread_mutex_unlock(&engine->lock);
        pthread_join(engine->helper, NULL);
    }
    free(engine->batches);
    free(engine);
}
