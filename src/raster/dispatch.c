#include "dispatch.h"

#include "fill/box.h"
#include "fill/ellipse.h"
#include "fill/flood.h"
#include "fill/polygon.h"
#include "lines/midpoint_outline.h"
#include "lines/thin_path.h"
#include "stroke/smooth_point.h"
#include "stroke/stroke.h"
#include "stroke/stroke_job.h"
#include "text.h"
#include "text_job.h"

const struct primitive_code primitive_codes[PRIMITIVE_COUNT] = {
    [PRIMITIVE_BOX] = {box_prepare, NULL},
    [PRIMITIVE_SMOOTH_POINT] = {smooth_point_prepare, NULL},
    [PRIMITIVE_THIN_PATH] = {thin_path_prepare, thin_path_job_create},
    [PRIMITIVE_THIN_CURVE] = {midpoint_outline_prepare, NULL},
    [PRIMITIVE_STROKE_PATH] = {stroke_path_prepare, stroke_job_create},
    [PRIMITIVE_STROKE_ARC] = {stroke_arc_prepare, stroke_job_create},
    [PRIMITIVE_STROKE_ELLIPSE] = {stroke_ellipse_prepare, stroke_job_create},
    [PRIMITIVE_FILL_ELLIPSE] = {ellipse_prepare, NULL},
    [PRIMITIVE_FILL_POLYGON] = {polygon_prepare, polygon_job_create},
    [PRIMITIVE_FLOOD] = {NULL, flood_job_create},
    [PRIMITIVE_TEXT] = {text_prepare, text_job_create},
};
