#include "arrow.h"

static const char arrow[ARROW_SIDE][ARROW_SIDE] = {
    "#",        "##",       "#.#",       "#..#",       "#...#",       "#....#",
    "#.....#",  "#......#", "#.......#", "#........#", "#.....#####", "#..#..#",
    "#.# #..#", "##  #..#", "#    #..#", "     ####",
};

void arrow_paint(const struct surface *surface, int32_t x, int32_t y)
{
    uint32_t fill = pixel_pack(surface->format, color_from_rgb(0xffffff));
    uint32_t outline = pixel_pack(surface->format, color_from_rgb(0));
    for (int32_t row = 0; row < ARROW_SIDE; row++) {
        for (int32_t column = 0; arrow[row][column]; column++) {
            char mark = arrow[row][column];
            if (mark != ' ' && box_contains(surface_bounds(surface), x + column, y + row))
                surface_put(surface, x + column, y + row, mark == '.' ? fill : outline);
        }
    }
}
