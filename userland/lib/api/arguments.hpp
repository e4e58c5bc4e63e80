// SPDX-License-Identifier: MIT
#pragma once

#include "epd/epd.h"
#include "target/show.hpp"

namespace epd {

// What callers of the library pass, checked. Each of these fails with a UsageError.

Rotation rotation_of(int degrees);

/// Of what a caller has passed, which may be null, older or newer.
epd_open_options complete(const epd_open_options* given);

TargetOptions target_options_of(const epd_open_options& options);

Pixels pixels_of(const epd_pixels* given);

/// Without its words.
Text text_style_of(const epd_text_options* given);

/// For a screen that is `turn`ed onto a target of `size`.
ShowOptions show_options_of(const epd_show_options* given, Size size, Rotation turn);

}  // namespace epd
