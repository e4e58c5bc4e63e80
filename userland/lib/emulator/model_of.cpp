// SPDX-License-Identifier: MIT
#include "emulator/model_of.hpp"

namespace epd::emulator {

Model model_of(const Panel& panel) {
    std::map<std::uint8_t, Bytes> defaults;
    for (const Step& step : panel.defaults) {
        defaults[step.command] = step.data;
    }
    return {.id = panel.id,
            .chip = std::string(panel.chip.name),
            .size = panel.size,
            .inks = panel.inks,
            .first_source = panel.first_source,
            .starts_narrow = panel.starts_narrow,
            .otp = panel.otp,
            .bottom_up = panel.bottom_up,
            .right_to_left = panel.right_to_left,
            .defaults = std::move(defaults),
            .gray_at = panel.gray_at,
            .split = panel.split,
            .waveform_set = panel.waveform_sets.empty() ? "" : panel.waveform_sets.front()};
}

}  // namespace epd::emulator
