/* Draws the lab. */
#include "state.h"

/* While `lab->step` is not 0, `steps` holds the steps of the last line. */
static bool draw_frame(const struct lab *lab, const struct step_list *steps)
{
    const struct remote *remote = &lab->remote;
    struct grid grid = {
        .remote = remote,
        .cells = {0, 0, remote->width / lab->cell_size, remote->height / lab->cell_size},
        .size = lab->cell_size};
    bool is_stepping = lab->step > 0 && lab->step <= steps->count;
    connection_printf(remote->connection, "reset\nframe\nclear\n");
    grid_draw_rulings(&grid);
    if (!cells_draw(&grid, lab->algorithm, lab->lines, lab->line_count - is_stepping, lab->marking))
        return false;
    if (is_stepping)
        stepping_draw_cells(&grid, steps, lab->step - 1);
    for (size_t i = 0; i < lab->line_count; i++)
        grid_draw_ideal_line(&grid, lab->lines[i]);
    if (lab->dragging)
        grid_draw_ideal_line(&grid, lab->drag);
    if (is_stepping)
        stepping_explain(&grid, steps, lab->step - 1);
    else if (lab->step > 0)
        stepping_ask_for_line(remote);
    legend_draw(lab);
    return remote_ask(remote, "present\nsync");
}

bool lab_show(struct lab *lab)
{
    struct step_list steps = {0};
    bool is_shown = remote_measure(&lab->remote);
    if (is_shown && lab->step > 0 && lab->line_count > 0) {
        is_shown =
            step_list_ask(&steps, &lab->remote, lab->algorithm, lab->lines[lab->line_count - 1]);
        /* A step past the end shows the whole line again. */
        lab->step = lab->step > steps.count ? 0 : lab->step;
    }
    is_shown = is_shown && draw_frame(lab, &steps);
    step_list_release(&steps);
    return is_shown;
}
