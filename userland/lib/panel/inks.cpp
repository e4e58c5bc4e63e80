// SPDX-License-Identifier: MIT
#include "panel/inks.hpp"

#include <charconv>

#include "base/error.hpp"
#include "waveform/fields.hpp"

namespace epd {
namespace {

Rgb read_colour(const TomlValue& value) {
    const auto byte = [](auto number) { return static_cast<std::uint8_t>(number); };
    if (value.is_list()) {
        if (const auto parts = value.list(); parts.size() == 3) {
            return {byte(parts[0].integer(0, 255)), byte(parts[1].integer(0, 255)),
                    byte(parts[2].integer(0, 255))};
        }
    } else if (value.is_text()) {
        const std::string text = value.text();
        const char* end = text.data() + text.size();
        unsigned rgb = 0;
        if (text.size() == 7 && text[0] == '#' &&
            std::from_chars(text.data() + 1, end, rgb, 16).ptr == end) {
            return {byte(rgb >> 16), byte(rgb >> 8), byte(rgb)};
        }
    }
    value.fail(
        fmt::format(R"({} must be a colour, such as [156, 72, 75] or "#9c484b")", value.key()));
}

}  // namespace

Palette read_inks(const TomlValue& value) {
    const auto pigments = std::span(ink_names).first(static_cast<std::size_t>(Ink::DarkGray));
    const TomlTable table = value.table(words_of(pigments));
    Palette palette = {{Ink::Black, read_colour(table.at("black"))},
                       {Ink::White, read_colour(table.at("white"))}};
    for (std::size_t i = palette.size(); i < pigments.size(); ++i) {
        if (const auto colour = table.find(pigments[i])) {
            palette.push_back({static_cast<Ink>(i), read_colour(*colour)});
        }
    }
    const auto [black, white] = std::pair(palette[0].seen, palette[1].seen);
    if (black.r >= white.r || black.g >= white.g || black.b >= white.b) {
        value.fail("white must be lighter than black in red, green and blue");
    }
    return palette;
}

}  // namespace epd
