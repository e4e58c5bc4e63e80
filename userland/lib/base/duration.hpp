// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "base/units.hpp"

namespace epd {

/// In the largest unit that keeps it whole, such as "90 s".
std::string spelt(Duration duration);

/// Of text such as "1.5 s": microseconds, as a double so that any size can be compared with limits.
std::optional<double> parse_duration(std::string_view text);

}  // namespace epd
