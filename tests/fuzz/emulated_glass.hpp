// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "emulator/model.hpp"

namespace epd::test {

/// A small glass on one or two of any of the chips, with or without red and a source offset.
inline emulator::Model glass_numbered(std::uint8_t number) {
    constexpr std::array chips = {"SSD1680",  "SSD1681", "SSD1683",  "UC8151", "UC8176",
                                  "UC8179",   "UC8159",  "AC073TC1", "E673",   "JD79686",
                                  "EL133UF1", "HX8717",  "IT8951"};
    emulator::Model model{.id = "fuzz",
                          .chip = chips[(number >> 2) % chips.size()],
                          .size = {21, 5},
                          .inks = {{Ink::Black}, {Ink::White}},
                          .first_source = (number & 1) * 8,
                          .otp = {{Mode::Full, 2s}}};
    if ((number & 2) != 0) {
        model.inks.push_back({Ink::Red});
    }
    if (number >= 0x80 && model.chip != "IT8951") {
        const Addressing own =
            model.chip.starts_with("SSD") ? Addressing::HighBit : Addressing::Selects;
        model.size.width *= 2;
        model.split = {model.chip == "HX8717" ? Addressing::Register : own,
                       {{{0, 0, 21, 5}}, {{21, 0, 21, 5}, true, true, true, 0}}};
    }
    return model;
}

}  // namespace epd::test
