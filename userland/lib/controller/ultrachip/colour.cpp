// SPDX-License-Identifier: MIT
#include "controller/ultrachip/colour.hpp"

#include "panel/recipe.hpp"

namespace epd {
namespace {

constexpr std::uint8_t write_pixels = 0x10;
constexpr std::uint8_t bound_window = 0x83;

/// `code_at` gives the code for a column and row. The leftmost pixel goes in the top bits.
template <int Bits, typename Code>
Bytes pack_codes(Rect area, bool interleaved, Code code_at) {
    Bytes bytes(static_cast<std::size_t>(area.width * Bits + 7) / 8 * area.height);
    std::uint8_t* next = bytes.data();
    for (int row = 0; row < area.height; ++row) {
        const int from_ends = row % 2 == 0 ? row / 2 : area.height - 1 - row / 2;
        const int y = area.y + (interleaved ? from_ends : row);
        for (int x = area.x; x < right(area);) {
            unsigned byte = 0;
#pragma GCC unroll 4
            for (int filled = 0; filled < 8; filled += Bits) {
                byte = byte << Bits | code_at(x++, y);
            }
            *next++ = static_cast<std::uint8_t>(byte);
        }
    }
    return bytes;
}

/// It holds copies, which the compiler need not read again after each byte that is stored.
auto codes_of(const Frame& frame, const Recipe& recipe) {
    return [inks = frame.pixels().data(), width = std::ptrdiff_t{frame.width()},
            codes = recipe.codes](int x, int y) {
        return codes[static_cast<std::size_t>(x < width ? inks[y * width + x] : Ink::White)];
    };
}

}  // namespace

template <typename Code>
void Colour::show_codes(Code code_at) {
    const int bits = panel().chip.pixel_bits;
    for_each_chip([&] {
        Rect area = sector().area;
        // A four-ink chip may take longer rows than its glass has.
        area.width = bits == 2 ? row_width(panel(), recipe()) : area.width;
        link().send(write_pixels, bits == 2 ? pack_codes<2>(area, sector().interleaved, code_at)
                                            : pack_codes<4>(area, sector().interleaved, code_at));
    });
    drive_glass();
    power_off();
}

void Colour::show(const Frame& frame) {
    show_codes(codes_of(frame, recipe()));
}

void Colour::show_changes(const Frame& glass, const Frame& frame, std::span<const Rect> changes) {
    constexpr int bank = 4;
    const Rect bound = bound_of(changes);
    const int left = bound.x / bank * bank;
    const Rect area{left, bound.y, (right(bound) + bank - 1) / bank * bank - left, bound.height};
    Bytes window = high_first({area.x, right(area) - 1, area.y, bottom(area) - 1});
    window.push_back(1);
    link().send(bound_window, window);
    const auto was = codes_of(glass, recipe());
    const auto is = codes_of(frame, recipe());
    link().send(write_pixels, pack_codes<2>(area, false, [&](int x, int y) {
                    return was(x, y) << 1 | is(x, y);
                }));
    drive_glass();
}

void Colour::show_clean() {
    if (const auto code = panel().clean_code) {
        show_codes([&](int, int) { return *code; });
    }
}

}  // namespace epd
