/*
 * The outline of a midpoint circle or ellipse: those pixels of the filled shape that have a side
 * open to the outside.
 */
#pragma once

#include "../midpoint.h"
#include "../primitive.h"

/* The outline's pixels to the right of the centre, on a row that is y from it. */
static inline struct range outline_row(const struct ellipse_rows *rows, int32_t y)
{
    int32_t outer = ellipse_rows_at(rows, y);
    return (struct range){min32(outer, ellipse_rows_at(rows, y + 1) + 1), outer};
}

prepare_function solid_outline_prepare;
