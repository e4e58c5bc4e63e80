// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <string_view>

#include "epd/types.hpp"
#include "waveform/lut.hpp"

namespace epd {

struct ImportChoice {
    /// The names of the arrays to take, in which * stands for anything. None takes all.
    std::vector<std::string> arrays;
    /// Unset to tell it by the lengths.
    std::optional<Layout> layout;
    std::function<void(const std::string&)> warn = [](const std::string&) {};
};

/// The waveform in raw bytes or pasted source code.
Lut import_lut(std::string_view bytes, std::string_view origin, const ImportChoice& choice = {});

/// Partial if the pixels that stay are hardly driven, else Full.
Mode likely_mode(const Lut& lut);

}  // namespace epd
