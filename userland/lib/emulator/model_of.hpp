// SPDX-License-Identifier: MIT
#pragma once

#include "emulator/model.hpp"
#include "panel/panel.hpp"

namespace epd::emulator {

/// The facts about a panel's glass, and none of its sequences.
inline Model model_of(const Panel& panel) {
    return {.id = panel.id,
            .chip = std::string(panel.chip.name),
            .size = panel.size,
            .inks = panel.inks,
            .first_source = panel.first_source,
            .starts_narrow = panel.starts_narrow,
            .otp = panel.otp};
}

}  // namespace epd::emulator
