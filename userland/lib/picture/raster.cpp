// SPDX-License-Identifier: MIT
#include "picture/raster.hpp"

namespace epd {

template Image orient(Image, Orientation);
template Frame orient(Frame, Orientation);

}  // namespace epd
