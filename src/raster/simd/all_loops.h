/* A level of vectors includes this, to compile every kernel and define its KERNELS. */
#pragma once

#include "cell_loops.h"
#include "paint_loops.h"
#include "stroke_loops.h"

#include "kernel_table.h"
