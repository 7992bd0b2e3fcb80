/* -n: finds a job's errors with no daemon. */
#pragma once

#include "job.h"

/* Returns the exit status. */
int check_job(const struct job *job);
