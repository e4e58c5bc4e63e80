// SPDX-License-Identifier: MIT
#include "panel/inks.hpp"

#include <charconv>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "picture/xrgb.hpp"
#include "waveform/fields.hpp"

namespace epd {
namespace {

std::optional<Rgb> hex_colour(std::string_view text) {
    const char* end = text.data() + text.size();
    std::uint32_t rgb = 0;
    if (text.size() != 7 || text[0] != '#' ||
        std::from_chars(text.data() + 1, end, rgb, 16).ptr != end) {
        return std::nullopt;
    }
    return from_xrgb(rgb);
}

Rgb read_colour(const TomlValue& value) {
    const auto byte = [](auto number) { return static_cast<std::uint8_t>(number); };
    if (value.is_list()) {
        if (const auto parts = value.list(); parts.size() == 3) {
            return {byte(parts[0].integer(0, 255)), byte(parts[1].integer(0, 255)),
                    byte(parts[2].integer(0, 255))};
        }
    } else if (value.is_text()) {
        if (const auto colour = hex_colour(value.text())) {
            return *colour;
        }
    }
    value.fail(
        formatted(R"({} must be a colour, such as [156, 72, 75] or "#9c484b")", value.key()));
}

}  // namespace

std::optional<Rgb> colour_named(std::string_view text) {
    const std::string word = lower(trim(text));
    if (const auto* name = ranges::find(ink_names, word); name != ink_names.end()) {
        return nominal(static_cast<Ink>(name - ink_names.begin()));
    }
    // A shell takes # for a comment, so it may be left out.
    std::string digits = word.substr(word.starts_with('#') ? 1 : 0);
    if (digits.size() == 3) {
        digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
    }
    return hex_colour('#' + digits);
}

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
