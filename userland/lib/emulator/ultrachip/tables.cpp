// SPDX-License-Identifier: MIT
#include "emulator/ultrachip/tables.hpp"

#include <algorithm>

namespace epd::emulator {
namespace {

constexpr std::uint8_t power_setting = 0x01;
constexpr std::uint8_t pll = 0x30;

double frame_rate(const ChipFacts& chip, const RegisterFile& registers) {
    if (!registers.has(pll)) {
        return 50;
    }
    const std::uint8_t code = registers.byte(pll, 0);
    if (!chip.frame_rates.empty()) {
        return chip.frame_rates[code % chip.frame_rates.size()];
    }
    return 200.0 / 7 * std::max((code >> 3) & 7, 1) / std::max(code & 7, 1);
}

Pulses table(const RegisterFile& registers, std::uint8_t code, const Levels& volts, double hertz) {
    constexpr int most_groups = 10;
    constexpr int group_size = 6;
    Pulses pulses;
    for (int start = 0; start < most_groups * group_size; start += group_size) {
        Phases phases;
        for (int phase = 0; phase < 4; ++phase) {
            phases[phase] = {volts[level_of(registers.byte(code, start), phase)],
                             frames(registers.byte(code, start + 1 + phase), hertz)};
        }
        repeat(pulses, phases, registers.byte(code, start + 5));
    }
    return pulses;
}

}  // namespace

Drive ultrachip_waveform(const ChipFacts& chip, const Film& film, const RegisterFile& registers,
                         bool red_mode) {
    const auto volts = [&](std::size_t index, std::uint8_t otherwise) {
        const int code = registers.byte(power_setting, index, otherwise) & 0x3f;
        return std::min(2.4 + 0.2 * code, chip.max_source_volts);
    };
    const Levels common = {0, volts(2, 0x26), -volts(3, 0x26), 0};
    const Levels source = {0, common[1], common[2], red_mode ? volts(4, 0x03) : 0};
    const double hertz = frame_rate(chip, registers);
    Tables tables;
    tables[vcom_table] = table(registers, 0x20, common, hertz);
    tables[WhiteStays] = table(registers, 0x21, source, hertz);
    tables[BlackToWhite] = table(registers, 0x22, source, hertz);
    tables[WhiteToBlack] = table(registers, 0x23, source, hertz);
    tables[BlackStays] = table(registers, 0x24, source, hertz);
    if (red_mode) {
        // Table 22 is red's, 23 white's and 24 black's; the Transition is then {red, white}.
        tables = {tables[BlackStays], tables[WhiteToBlack], tables[BlackToWhite],
                  tables[BlackToWhite], tables[vcom_table]};
    }
    return play(film, tables);
}

}  // namespace epd::emulator
