// SPDX-License-Identifier: MIT
#pragma once

#include "emulator/model.hpp"
#include "panel/panel.hpp"

namespace epd::emulator {

/// The facts about a panel's glass, and none of its sequences.
Model model_of(const Panel& panel);

}  // namespace epd::emulator
