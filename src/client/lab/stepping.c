/* Shows and explains one step of a line. */
#include "state.h"

#include <stdio.h>

enum {
    CAPTION_SIZE = 160,
};

void stepping_draw_cells(const struct grid *grid, const struct step_list *list, size_t index)
{
    const struct step_row *row = &list->rows[index];
    struct line candidates;
    for (size_t i = 0; i <= index; i++)
        grid_fill_cell(grid, list->rows[i].x, list->rows[i].y, i < index ? "silver" : "white");
    if (step_list_candidates(list, index, &candidates)) {
        grid_outline_cell(grid, candidates.x0, candidates.y0, "gray");
        grid_outline_cell(grid, candidates.x1, candidates.y1, "gray");
    }
    if (index + 1 < list->count)
        grid_outline_cell(grid, row[1].x, row[1].y, "lime");
}

static void describe_values(char *text, const struct step_list *list, size_t index)
{
    const struct step_row *row = &list->rows[index];
    int length = snprintf(text, CAPTION_SIZE, "At %d,%d:", row->x, row->y);
    for (size_t i = 0; i < STEP_VALUE_LIMIT && step_list_value_name(list, i); i++)
        length += snprintf(text + length, CAPTION_SIZE - (size_t)length, "%s %s = %s",
                           i > 0 ? "," : "", step_list_value_name(list, i), row->values[i]);
}

static void describe_choice(char *text, const struct step_list *list, size_t index)
{
    int decision = step_list_decision_index(list);
    const struct step_row *row = &list->rows[index];
    if (index + 1 == list->count) {
        snprintf(text, CAPTION_SIZE, "The line ends here.");
        return;
    }
    const char *reason =
        decision < 0 ? "The next pixel is"
        : *row->values[decision] == '-'
            ? "Negative: the line falls short of the midpoint. Step straight on, to"
            : "Not negative: the line reaches the midpoint. Step diagonally, to";
    snprintf(text, CAPTION_SIZE, "%s %d,%d.", reason, row[1].x, row[1].y);
}

static void draw_caption(const struct remote *remote, bool is_at_top, const char *first,
                         const char *second)
{
    int32_t size = legend_text_size(remote);
    int32_t top = is_at_top ? 0 : legend_top(remote) - 3 * size;
    connection_printf(remote->connection,
                      "reset\nantialias on\ntextsize %d\nfill rect 0 %d 100%% %d #283040\n", size,
                      top, top + 3 * size - 1);
    remote_text(remote, size / 4, top + size * 3 / 8, "white", first);
    remote_text(remote, size / 4, top + size * 13 / 8, "white", second);
}

void stepping_explain(const struct grid *grid, const struct step_list *list, size_t index)
{
    char values[CAPTION_SIZE];
    char choice[CAPTION_SIZE];
    struct line candidates;
    if (step_list_candidates(list, index, &candidates))
        grid_mark_midpoint(grid, candidates);
    describe_values(values, list, index);
    describe_choice(choice, list, index);
    /* The explanation keeps to the half of the grid that the step is not in. */
    bool is_at_top = grid_y(grid, list->rows[index].y) > legend_top(grid->remote) / 2;
    draw_caption(grid->remote, is_at_top, values, choice);
}

void stepping_ask_for_line(const struct remote *remote)
{
    draw_caption(remote, false, "There is no line to step through.", "Drag one, and then press S.");
}
