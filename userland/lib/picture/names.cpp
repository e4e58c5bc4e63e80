// SPDX-License-Identifier: MIT
#include "picture/names.hpp"

#include "base/ranges.hpp"
#include "picture/colour.hpp"
#include "picture/shades.hpp"

namespace epd {

InkNames::InkNames(const Palette& inks) {
    const auto add = [this](Rgb exact, Ink ink) {
        for (const Rgb name : {exact, through_rgb565(exact)}) {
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

std::optional<Frame> named_frame(const std::uint8_t* rows, Size size, int channels,
                                 std::ptrdiff_t stride, const Palette& inks) {
    constexpr auto none = static_cast<Ink>(0x80);
    if (is_shades(inks)) {
        return std::nullopt;
    }
    const InkNames names(inks);
    // A photo is found out at once, before a frame is made for it.
    if (channels > 3 || !names.find({rows[0], rows[channels / 2], rows[channels - 1]})) {
        return std::nullopt;
    }
    Frame frame(size);
    for (int y = 0; y < size.height; ++y, rows += stride) {
        Ink* row = frame.row(y).data();
        std::uint8_t unnamed = 0;
        for (int x = 0; x < size.width && channels == 1; ++x) {
            row[x] = rows[x] == 0 ? Ink::Black : Ink::White;
            unnamed |= static_cast<std::uint8_t>(rows[x] != 0 && rows[x] != 0xFF);
        }
        if (channels == 1 && unnamed == 0) {
            continue;
        }
        for (int x = 0; x < size.width; ++x) {
            const std::uint8_t* pixel = rows + x * channels;
            row[x] = names.find_or({pixel[0], pixel[channels / 2], pixel[channels - 1]}, none);
        }
        if (ranges::count(frame.row(y), none) != 0) {
            return std::nullopt;
        }
    }
    return frame;
}

}  // namespace epd
