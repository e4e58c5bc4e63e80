// SPDX-License-Identifier: MIT
#pragma once

#include "image/input.hpp"
#include "picture/geometry.hpp"

namespace epd {

/// What turns the stored pixels upright; nothing if the block is broken or does not say.
/// The block may start with "Exif", as in JPEG, or with the TIFF header, as in PNG and WebP.
Orientation exif_orientation(ByteSpan block);

}  // namespace epd
