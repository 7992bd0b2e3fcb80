/* The words that follow `lab` on the command line. */
#include "lab.h"

#include <math.h>

#include "protocol/numbers.h"
#include "raster/algorithms.h"

#define USAGE "write lab X0 Y0 X1 Y1 [ALGORITHM], like lab 2 1 13 5 dda"

static bool take_coordinate(const char *word, int32_t *coordinate, struct problem *problem)
{
    double number;
    if (!number_parse(text_of(word), &number) || number != floor(number) ||
        fabs(number) > COORDINATE_LIMIT)
        return problem_set(problem, "'%s' is not a whole number within %d of 0; " USAGE,
                           quote(text_of(word)).string, COORDINATE_LIMIT);
    *coordinate = (int32_t)number;
    return true;
}

static bool take_algorithm(const char *word, enum algorithm *algorithm, struct problem *problem)
{
    problem_set(problem, "there is no algorithm '%s'; choose from", quote(text_of(word)).string);
    for (*algorithm = 0; *algorithm < ALGORITHM_COUNT; ++*algorithm) {
        if (word_is(text_of(word), algorithm_names[*algorithm]))
            return true;
        problem_append(problem, " %s", algorithm_names[*algorithm]);
    }
    return false;
}

bool slide_parse(struct slide *slide, char **words, struct problem *problem)
{
    static const char separators[] = " \t,";
    int32_t *ends[] = {&slide->line.x0, &slide->line.y0, &slide->line.x1, &slide->line.y1};
    size_t count = 0;
    slide->algorithm = ALGORITHM_BRESENHAM;
    for (char *rest; *words; words++) {
        for (char *word = strtok_r(*words, separators, &rest); word;
             word = strtok_r(NULL, separators, &rest), count++) {
            if (count > ARRAY_LENGTH(ends))
                return problem_set(problem, "'%s' is one word too many; " USAGE,
                                   quote(text_of(word)).string);
            if (!(count < ARRAY_LENGTH(ends) ? take_coordinate(word, ends[count], problem)
                                             : take_algorithm(word, &slide->algorithm, problem)))
                return false;
        }
    }
    return count >= ARRAY_LENGTH(ends) || problem_set(problem, "a line needs four numbers; " USAGE);
}
