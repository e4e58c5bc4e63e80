// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <utility>

namespace epd {

/// How a chip's waveform registers are laid out.
enum class Layout {
    Ssd168x,
    Ssd1683,
    Ssd1677,
    Ssd1675,
    Ssd1675b,
    Ssd1608,
    Il3895,
    // From here on, each lane has a command of its own.
    Uc81xx,
    Uc8253,
    Uc8175,
    Il91874,
    Il0376f
};

constexpr bool is_ultrachip(Layout layout) {
    return layout >= Layout::Uc81xx;
}

/// UC81xx: command 30 holds a fraction, an index into the chip's table, or a count of steps. Of
/// some chips we know only the code for 50 Hz.
enum class FrameRates { Ratio, Table, Steps, Unknown };

/// In the order of Layout.
inline constexpr auto layout_names = std::to_array<std::string_view>(
    {"SSD168x", "SSD1683", "SSD1677", "SSD1675", "SSD1675B", "SSD1608", "IL3895", "UC81xx",
     "UC8253", "UC8175", "IL91874", "IL0376F"});

inline std::string_view name_of(Layout layout) {
    return layout_names.at(static_cast<std::size_t>(layout));
}

/// The chips whose waveform can be loaded.
inline constexpr auto chip_layouts = std::to_array<std::pair<std::string_view, Layout>>({
    {"SSD1680", Layout::Ssd168x},   {"SSD1681", Layout::Ssd168x}, {"SSD1683", Layout::Ssd1683},
    {"SSD1677", Layout::Ssd1677},   {"SSD1675", Layout::Ssd1675}, {"SSD1619", Layout::Ssd1675},
    {"SSD1675B", Layout::Ssd1675b}, {"SSD1608", Layout::Ssd1608}, {"IL3829", Layout::Ssd1608},
    {"IL3895", Layout::Il3895},     {"UC8151", Layout::Uc81xx},   {"UC8171", Layout::Uc81xx},
    {"UC8176", Layout::Uc81xx},     {"UC8179", Layout::Uc81xx},   {"UC8253", Layout::Uc8253},
    {"UC8276C", Layout::Uc8253},    {"JD79653A", Layout::Uc8253}, {"UC8175", Layout::Uc8175},
    {"IL91874", Layout::Il91874},   {"IL0376F", Layout::Il0376f},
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
