#include "font/freetype.h"

#include <stdio.h>
#include <stdlib.h>

#include "base/loop.h"
#include "errand.h"
#include "finder.h"
#include "raster/glyph_cache.h"
#include "starting.h"

enum {
    NAMES_KEPT = 32,
};

/* How long a character stays a box before the installed fonts are looked through again. */
#define BOX_LIFE (2 * SECOND)
/* How long a failed search is kept for the client that asked, which may have gone. */
#define FAILURE_LIFE SECOND

struct file_font {
    struct font font; /* first, so that each points to the other */
    struct library *library;
    struct file_font *next;
    struct family family;
    uint64_t boxes_expire;    /* 0 if no character is a box */
    struct problem failure;   /* the last one, in loading the font or a fallback */
    uint64_t failure_expires; /* 0 once it has been told */
};

/* The result of looking a name up. A failure is forgotten once it has been told. */
struct answer {
    char name[FONT_NAME_SIZE];
    struct file_font *font;
    struct problem problem;
    uint64_t failure_expires;
};

/* These two hold an errand's question and its answer. While it is under way, only its thread may
 * touch them. */
struct opening {
    struct errand errand;
    char *path;
    struct face *face;
    struct problem problem;
};

struct search {
    struct errand errand;
    struct finder finder;
    struct file_font *lacking; /* the font that lacks the characters, or NULL to find a name */
    struct characters characters;
    struct face *fallbacks[RUN_CHARACTERS];
    struct answer answer;
    struct faces faces;
    bool has_succeeded;
};

struct library {
    struct file_font starting; /* the first of the list */
    struct opening opening;
    struct search search;
    struct answer answers[NAMES_KEPT];
    size_t answer_count;
};

static struct family *family_of(struct font *font)
{
    return &((struct file_font *)font)->family;
}

static struct library *library_of(struct font *font)
{
    return ((struct file_font *)font)->library;
}

static bool is_loaded(struct font *font)
{
    return family_of(font)->faces.count > 0;
}

static void adopt_starting(struct library *library, struct face *face)
{
    if (is_loaded(&library->starting.font))
        face_close(face);
    else if (face)
        family_set_faces(&library->starting.family, &(struct faces){{face}, 1});
}

bool font_load(struct font *font, struct problem *problem)
{
    struct library *library = library_of(font);
    if (!is_loaded(font))
        adopt_starting(library, starting_face_open(library->opening.path, problem));
    return is_loaded(font);
}

static bool load_quietly(struct font *font)
{
    struct problem ignored;
    return is_loaded(font) || font_load(font, &ignored);
}

static struct line_metrics metrics(struct font *font, int32_t height)
{
    return load_quietly(font) ? family_metrics(family_of(font), height) : (struct line_metrics){0};
}

static bool lay_out(struct font *font, struct lettering *rest, struct glyph_run *run)
{
    return load_quietly(font) && family_lay_out(family_of(font), rest, run);
}

static bool boxes_have_expired(const struct file_font *self)
{
    return self->boxes_expire != 0 && loop_now() >= self->boxes_expire;
}

static bool is_ready(struct font *font, struct lettering text)
{
    struct characters missing;
    uint8_t all_bits = 0;
    for (size_t i = 0; i < text.length; i++)
        all_bits |= (uint8_t)text.text[i];
    if (all_bits < 0x80 && family_of(font)->has_ascii)
        return true;
    if (!is_loaded(font) || text.length > RUN_CHARACTERS / 2 ||
        boxes_have_expired((struct file_font *)font))
        return false;
    family_find_missing(family_of(font), text, &missing);
    return missing.count == 0;
}

static void explain(struct font *font, struct problem *problem)
{
    *problem = ((struct file_font *)font)->failure;
}

static void start_font(struct file_font *self, struct library *library, struct glyph_cache *cache)
{
    self->font =
        (struct font){metrics, lay_out, is_ready, explain, glyph_bounds, glyph_render, cache};
    self->library = library;
}

static void open_starting(void *data)
{
    struct opening *opening = data;
    opening->face = starting_face_open(opening->path, &opening->problem);
}

static enum step load_starting(struct library *library)
{
    struct opening *opening = &library->opening;
    if (!opening->errand.is_under_way)
        errand_start(&opening->errand, open_starting, opening);
    if (!errand_collect(&opening->errand))
        return STEP_BLOCKED;
    library->starting.failure = opening->problem;
    adopt_starting(library, opening->face);
    return is_loaded(&library->starting.font) ? STEP_MORE : STEP_FAILED;
}

static void run_search(void *data)
{
    struct search *search = data;
    if (search->lacking)
        search->has_succeeded =
            finder_find_fallbacks(&search->finder, search->lacking->family.faces.each[0],
                                  &search->characters, search->fallbacks, &search->answer.problem);
    else
        search->has_succeeded = finder_find(&search->finder, search->answer.name, &search->faces,
                                            &search->answer.problem);
}

/* Names for the same faces share a font. NULL when memory runs out. */
static struct file_font *font_with(struct library *library, const struct faces *faces)
{
    struct file_font *self = library->starting.next;
    while (self && self->family.faces.each[0] != faces->each[0])
        self = self->next;
    if (self || !(self = calloc(1, sizeof *self)))
        return self;
    start_font(self, library, library->starting.font.cache);
    family_set_faces(&self->family, faces);
    self->next = library->starting.next;
    return library->starting.next = self;
}

static void collect_fallbacks(struct search *search)
{
    struct file_font *font = search->lacking;
    for (size_t i = 0; search->has_succeeded && i < search->characters.count; i++) {
        if (!family_add_fallback(&font->family, search->characters.values[i], search->fallbacks[i]))
            search->has_succeeded = problem_out_of_memory(&search->answer.problem);
        else if (!search->fallbacks[i] && font->boxes_expire == 0)
            font->boxes_expire = loop_now() + BOX_LIFE;
    }
    if (!search->has_succeeded) {
        font->failure = search->answer.problem;
        font->failure_expires = loop_now() + FAILURE_LIFE;
    }
}

/* Takes in what a search has found, whoever asked for it. */
static void collect_search(struct library *library)
{
    struct search *search = &library->search;
    if (!errand_collect(&search->errand))
        return;
    if (search->lacking) {
        collect_fallbacks(search);
        return;
    }
    search->answer.font = search->has_succeeded ? font_with(library, &search->faces) : NULL;
    search->answer.failure_expires = loop_now() + FAILURE_LIFE;
    if (search->has_succeeded && !search->answer.font)
        problem_out_of_memory(&search->answer.problem);
    library->answers[library->answer_count++ % NAMES_KEPT] = search->answer;
}

enum step font_load_for(struct font *font, struct lettering text)
{
    struct file_font *self = (struct file_font *)font;
    struct search *search = &self->library->search;
    struct characters missing;
    if (!is_loaded(font))
        return load_starting(self->library);
    /* Not during a search, or two slow searches could undo each other's work for ever. */
    if (boxes_have_expired(self) && !search->errand.is_under_way) {
        family_forget_boxes(&self->family);
        self->boxes_expire = 0;
    }
    collect_search(self->library);
    family_find_missing(&self->family, text, &missing);
    if (missing.count == 0)
        return STEP_DONE;
    if (loop_now() < self->failure_expires) {
        self->failure_expires = 0;
        return STEP_FAILED;
    }
    if (search->errand.is_under_way)
        return STEP_BLOCKED;
    search->lacking = self;
    search->characters = missing;
    errand_start(&search->errand, run_search, search);
    return STEP_MORE;
}

enum step font_find(struct font **font, const char *name, struct problem *problem)
{
    struct library *library = library_of(*font);
    struct search *search = &library->search;
    collect_search(library);
    for (struct answer *answer = library->answers; answer < library->answers + NAMES_KEPT;
         answer++) {
        if (strcmp(answer->name, name) != 0)
            continue;
        if (answer->font) {
            *font = &answer->font->font;
            return STEP_DONE;
        }
        *answer->name = '\0';
        if (loop_now() < answer->failure_expires) {
            *problem = answer->problem;
            return STEP_FAILED;
        }
    }
    if (search->errand.is_under_way)
        return STEP_BLOCKED;
    search->lacking = NULL;
    snprintf(search->answer.name, sizeof search->answer.name, "%s", name);
    errand_start(&search->errand, run_search, search);
    return STEP_MORE;
}

struct font *font_create(const char *path_or_null)
{
    struct library *library = calloc(1, sizeof *library);
    if (!library)
        return NULL;
    struct font *font = &library->starting.font;
    start_font(&library->starting, library, glyph_cache_create());
    library->starting.family.keeps_plain = true;
    library->opening.path = path_or_null ? strdup(path_or_null) : NULL;
    if (font->cache && (library->opening.path || !path_or_null))
        return font;
    font_destroy(font);
    return NULL;
}

void font_destroy(struct font *font)
{
    if (!font)
        return;
    struct library *library = library_of(font);
    if (errand_collect(&library->opening.errand))
        face_close(library->opening.face);
    errand_collect(&library->search.errand);
    /* A scan may take long, and must not keep the daemon from giving the console back. */
    if (library->opening.errand.is_under_way || library->search.errand.is_under_way)
        return;
    for (struct file_font *named; (named = library->starting.next); free(named)) {
        library->starting.next = named->next;
        family_finish(&named->family);
    }
    finder_finish(&library->search.finder);
    face_close(library->starting.family.faces.each[0]);
    family_finish(&library->starting.family);
    glyph_cache_destroy(font->cache);
    free(library->opening.path);
    free(library);
}
