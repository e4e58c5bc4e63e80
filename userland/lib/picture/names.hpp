// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "picture/raster.hpp"

namespace epd {

/// Widened again by repeating the high bits.
constexpr Rgb through_rgb565(Rgb colour) {
    const auto kept_in = [](int bits, int value) {
        const int high = value >> (8 - bits) << (8 - bits);
        return static_cast<std::uint8_t>(high | high >> bits);
    };
    return {kept_in(5, colour.r), kept_in(6, colour.g), kept_in(5, colour.b)};
}

/// The colours that name a palette's inks outright: the nominal ones, those as RGB565 leaves them,
/// and the vendors' #808080 and #C0C0C0 for the two grays. Not for sixteen grays.
class InkNames {
public:
    explicit InkNames(const Palette& inks);

    std::optional<Ink> find(Rgb colour) const {
        const std::uint32_t entry = entries_[slot_of(colour)];
        return (entry & 0xFFFFFF) == key_of(colour) ? std::optional(static_cast<Ink>(entry >> 24))
                                                    : std::nullopt;
    }

    /// Without a branch.
    Ink find_or(Rgb colour, Ink otherwise) const {
        const std::uint32_t entry = entries_[slot_of(colour)];
        const std::uint32_t choices = (entry >> 24 << 8) | static_cast<std::uint32_t>(otherwise);
        return static_cast<Ink>(choices >> 8 * int{(entry & 0xFFFFFF) == key_of(colour)});
    }

private:
    /// No two names have the same.
    static constexpr std::size_t slot_of(Rgb colour) { return key_of(colour) * 0x14DCF775U >> 27; }
    static constexpr std::uint32_t key_of(Rgb colour) {
        return colour.r | colour.g << 8 | colour.b << 16;
    }

    /// An ink above its name. Those that are not in use hold black, which every palette has.
    std::array<std::uint32_t, 32> entries_{};
};

/// Rows of gray or RGB pixels as inks, if every one is a name. That is how programs pass on what
/// they have dithered themselves.
std::optional<Frame> named_frame(const std::uint8_t* rows, Size size, int channels,
                                 std::ptrdiff_t stride, const Palette& inks);

}  // namespace epd
