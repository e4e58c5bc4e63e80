// SPDX-License-Identifier: MIT
#include "picture/names.hpp"

#include "picture/colour.hpp"

namespace epd {
namespace {

/// Widened again by repeating the high bits.
std::uint8_t kept_in(int bits, int value) {
    const int high = value >> (8 - bits) << (8 - bits);
    return static_cast<std::uint8_t>(high | high >> bits);
}

}  // namespace

InkNames::InkNames(const Palette& inks) {
    const auto add = [this](Rgb exact, Ink ink) {
        for (const Rgb name :
             {exact, {kept_in(5, exact.r), kept_in(6, exact.g), kept_in(5, exact.b)}}) {
            entries_[slot_of(name)] = key_of(name) | static_cast<std::uint32_t>(ink) << 24;
        }
    };
    for (const Swatch& swatch : inks) {
        add(nominal(swatch.ink), swatch.ink);
        if (is_gray(swatch.ink)) {
            const std::uint8_t level = vendors_gray(swatch.ink);
            add({level, level, level}, swatch.ink);
        }
    }
}

}  // namespace epd
