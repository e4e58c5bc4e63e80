// SPDX-License-Identifier: MIT
#include "picture/vector/cells.hpp"
#include "picture/vector/eye.hpp"
#include "picture/vector/marks.hpp"

#if HWY_TARGET == HWY_SCALAR
#include "picture/vector/row.hpp"
#else
#include "picture/vector/strip.hpp"
#endif

namespace epd {

namespace build = EPD_BUILD;

extern const Kernels EPD_KERNELS;
const Kernels EPD_KERNELS{.name = EPD_KERNELS_NAME,
                          .lanes = build::lanes,
                          .find_cells = build::find_cells,
                          .threshold = build::threshold,
                          .diffuse = build::diffuse,
                          .blur = build::blur,
                          .stamp = build::stamp,
                          .find_luma = build::find_luma,
                          .mark_colours = build::mark_colours,
                          .least = build::extreme<false>,
                          .greatest = build::extreme<true>,
                          .subtract = build::subtract,
                          .mark = build::mark};

}  // namespace epd
