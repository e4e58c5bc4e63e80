// SPDX-License-Identifier: MIT
#include "controller/ultrachip/colour.hpp"

#include "panel/recipe.hpp"

namespace epd {
namespace {

constexpr std::uint8_t write_pixels = 0x10;
constexpr std::uint8_t bound_window = 0x83;

/// `code_at` gives the code for a column and row. The leftmost pixel goes in the top bits.
template <typename Code>
Bytes pack_codes(Rect area, int bits, bool interleaved, Code code_at) {
    Bytes bytes;
    bytes.reserve(static_cast<std::size_t>(area.width) * area.height * bits / 8);
    for (int row = 0; row < area.height; ++row) {
        const int from_ends = row % 2 == 0 ? row / 2 : area.height - 1 - row / 2;
        const int y = area.y + (interleaved ? from_ends : row);
        for (int x = area.x; x < right(area);) {
            unsigned byte = 0;
            for (int filled = 0; filled < 8; filled += bits) {
                byte = byte << bits | code_at(x++, y);
            }
            bytes.push_back(static_cast<std::uint8_t>(byte));
        }
    }
    return bytes;
}

std::uint8_t code_in(const Frame& frame, const Recipe& recipe, int x, int y) {
    return recipe.codes[static_cast<std::size_t>(x < frame.width() ? frame.at(x, y) : Ink::White)];
}

}  // namespace

template <typename Code>
void Colour::show_codes(Code code_at) {
    const int bits = panel().chip.pixel_bits;
    for_each_chip([&] {
        Rect area = sector().area;
        // A four-ink chip may take longer rows than its glass has.
        area.width = bits == 2 ? row_width(panel(), recipe()) : area.width;
        link().send(write_pixels, pack_codes(area, bits, sector().interleaved, code_at));
    });
    drive_glass();
    power_off();
}

void Colour::show(const Frame& frame) {
    show_codes([&frame, &how = recipe()](int x, int y) { return code_in(frame, how, x, y); });
}

void Colour::show_changes(const Frame& glass, const Frame& frame, std::span<const Rect> changes) {
    constexpr int bank = 4;
    const Rect bound = bound_of(changes);
    const int left = bound.x / bank * bank;
    const Rect area{left, bound.y, (right(bound) + bank - 1) / bank * bank - left, bound.height};
    Bytes window = high_first({area.x, right(area) - 1, area.y, bottom(area) - 1});
    window.push_back(1);
    link().send(bound_window, window);
    link().send(write_pixels, pack_codes(area, 2, false, [&, &how = recipe()](int x, int y) {
                    return code_in(glass, how, x, y) << 1 | code_in(frame, how, x, y);
                }));
    drive_glass();
}

void Colour::show_clean() {
    if (const auto code = panel().clean_code) {
        show_codes([&](int, int) { return *code; });
    }
}

}  // namespace epd
