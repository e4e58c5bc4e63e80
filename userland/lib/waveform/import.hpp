// SPDX-License-Identifier: MIT
#pragma once

#include <string_view>

#include "epd/types.hpp"
#include "waveform/lut.hpp"

namespace epd {

/// The waveform in raw bytes or pasted source code. Its length tells the controller.
Lut import_lut(std::string_view bytes, std::string_view origin);

/// Partial if the pixels that stay are hardly driven, else Full.
Mode likely_mode(const Lut& lut);

}  // namespace epd
