// SPDX-License-Identifier: MIT
#include "picture/raster.hpp"

namespace epd {

template Raster<Rgb>::Raster(Size);
template Raster<Rgb>::Raster(Size, Rgb);
template Raster<Ink>::Raster(Size);
template Raster<Ink>::Raster(Size, Ink);
template Raster<std::uint8_t>::Raster(Size);
template Raster<std::uint8_t>::Raster(Size, std::uint8_t);
template Image orient(Image, Orientation);
template Frame orient(Frame, Orientation);

}  // namespace epd
