// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include "waveform/lut.hpp"

namespace epd {

/// The text of a waveform file that gives the very bytes of `lut`.
std::string waveform_file(const Lut& lut, std::string_view name, Mode mode);

}  // namespace epd
