/* SDL2, libgd, cairo and OpenCV, each in its fastest way of drawing thin aliased lines. */
#pragma once

#include "peer.h"

extern const struct peer sdl_peer, opencv_peer, gd_peer, cairo_peer;
