// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <utility>

namespace epd {

/// How a chip's waveform registers are laid out.
enum class Layout { Ssd168x, Ssd1683, Uc81xx };

/// UC81xx: command 30 holds a fraction, or an index into the chip's table.
enum class FrameRates { Ratio, Table };

/// In the order of Layout.
inline constexpr std::array<std::string_view, 3> layout_names = {"SSD168x", "SSD1683", "UC81xx"};

inline std::string_view name_of(Layout layout) {
    return layout_names.at(static_cast<std::size_t>(layout));
}

/// The chips whose waveform can be loaded.
inline constexpr auto chip_layouts = std::to_array<std::pair<std::string_view, Layout>>({
    {"SSD1680", Layout::Ssd168x},
    {"SSD1681", Layout::Ssd168x},
    {"SSD1683", Layout::Ssd1683},
    {"UC8151", Layout::Uc81xx},
    {"UC8176", Layout::Uc81xx},
    {"UC8179", Layout::Uc81xx},
});

constexpr std::optional<Layout> layout_of(std::string_view chip) {
    for (const auto& [name, layout] : chip_layouts) {
        if (name == chip) {
            return layout;
        }
    }
    return std::nullopt;
}

}  // namespace epd
