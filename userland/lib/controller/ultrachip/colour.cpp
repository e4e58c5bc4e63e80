// SPDX-License-Identifier: MIT
#include "controller/ultrachip/colour.hpp"

namespace epd {
namespace {

constexpr std::uint8_t write_pixels = 0x10;

constexpr std::uint8_t pair(std::uint8_t left, std::uint8_t right) {
    return low_byte(left << 4 | right);
}

}  // namespace

void Colour::show(const Frame& frame) {
    const auto code = [&codes = recipe().codes](Ink ink) {
        return codes[static_cast<std::size_t>(ink)];
    };
    const auto pixels = frame.pixels();
    Bytes bytes(pixels.size() / 2);
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        bytes[i] = pair(code(pixels[2 * i]), code(pixels[2 * i + 1]));
    }
    show_codes(bytes);
}

void Colour::show_clean() {
    if (const auto code = panel().clean_code) {
        show_codes(Bytes(panel().size.width * panel().size.height / 2, pair(*code, *code)));
    }
}

void Colour::show_codes(ByteSpan codes) {
    link().send(write_pixels, codes);
    drive_glass();
    power_off();
}

}  // namespace epd
