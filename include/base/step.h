/* How one short step of a long piece of work ended. */
#pragma once

enum step {
    STEP_MORE,    /* there is more to do at once */
    STEP_BLOCKED, /* there is more, but not yet */
    STEP_DONE,
    STEP_FAILED,
};
