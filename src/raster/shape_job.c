#include "raster/shape_job.h"

#include "dispatch.h"
#include "strip_job.h"

struct job *shape_job_create(const struct pen *pen, const struct shape *shape,
                             const struct surface *surface, struct snapshot *source)
{
    struct primitive primitive;
    primitive_init(&primitive, pen, shape, surface);
    primitive.source = source;
    if (source && primitive.kind != PRIMITIVE_FLOOD)
        source->needed = BOX_EMPTY;
    const struct primitive_code *code = &primitive_codes[primitive.kind];
    return code->job_create ? code->job_create(&primitive)
                            : strip_job_create(&primitive, code->prepare);
}
