// SPDX-License-Identifier: MIT
#pragma once

#include "picture/raster.hpp"

namespace epd {

/// Black, the two grays and white, with the grays spaced between the black and white of `inks`.
Palette gray_palette(const Palette& inks);

/// Likewise all sixteen, darkest first.
Palette shade_palette(const Palette& inks);

using InkColours = std::array<Rgb, ink_count>;

InkColours nominal_colours();
/// As the eye would see them. Grays that `inks` lacks come from shade_palette().
InkColours seen_colours(const Palette& inks);

Image render_nominal(const Frame& frame);

/// A card with no symmetry: a one-pixel border, a marked top left corner and a bar of each ink.
Frame test_card(Size size, const Palette& inks);

}  // namespace epd
