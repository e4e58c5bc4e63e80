// SPDX-License-Identifier: MIT
#include "emulator/glass.hpp"

#include "base/ranges.hpp"

namespace epd::emulator {

Glass::Glass(Size size, Palette inks)
    : inks_(std::move(inks)), pigments_(size, white_pigment), frame_(size, Ink::White) {}

void Glass::set(int x, int y, Pigment pigment) {
    if (pigments_.at(x, y) != pigment) {
        pigments_.at(x, y) = pigment;
        frame_.at(x, y) = ink_of(pigment);
    }
}

void Glass::show(const Outcome& outcome) {
    ++changes_;
    const Rect area = outcome.area;
    for (int y = 0; y < area.height; ++y) {
        const auto row = outcome.pigments.row(y);
        if (std::equal(row.begin(), row.end(), &pigments_.at(area.x, area.y + y))) {
            continue;
        }
        for (int x = 0; x < area.width; ++x) {
            set(area.x + x, area.y + y, row[x]);
        }
    }
}

void Glass::spoil(const Outcome& outcome, Noise& noise) {
    ++changes_;
    const Rect area = outcome.area;
    for (int y = area.y; y < bottom(area); ++y) {
        for (int x = area.x; x < right(area); ++x) {
            const Ink goal = ink_of(outcome.pigments.at(x - area.x, y - area.y));
            if (outcome.flashes || goal != frame_.at(x, y)) {
                set(x, y, pigment_of(inks_[(noise() >> 8) % inks_.size()].ink));
            }
        }
    }
}

void Glass::keep(Archive& archive) {
    ++changes_;
    archive.block(pigments_.pixels());
    ranges::transform(pigments_.pixels(), frame_.pixels().begin(), ink_of);
}

}  // namespace epd::emulator
