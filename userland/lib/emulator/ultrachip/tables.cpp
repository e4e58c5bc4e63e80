// SPDX-License-Identifier: MIT
#include "emulator/ultrachip/tables.hpp"

#include <algorithm>

namespace epd::emulator {
namespace {

constexpr std::uint8_t power_setting = 0x01;
constexpr std::uint8_t vcom_code = 0x20;
constexpr std::uint8_t pll = 0x30;
constexpr std::uint8_t data_interval = 0x50;

double frame_rate(const ChipFacts& chip, const RegisterFile& registers) {
    if (!registers.has(pll) || chip.frame > 0us) {
        return chip.frame > 0us ? 1 / seconds(chip.frame) : 50;
    }
    const std::uint8_t code = registers.byte(pll, 0);
    if (chip.layout == TableLayout::TwoTables) {
        // GxEPD2 names 05 as 15 Hz and 13 as 30 Hz.
        return 15 + (code - 5) * 15.0 / 14;
    }
    if (!chip.frame_rates.empty()) {
        return chip.frame_rates[code % chip.frame_rates.size()];
    }
    return 200.0 / 7 * std::max((code >> 3) & 7, 1) / std::max(code & 7, 1);
}

Pulses table(TableLayout layout, const RegisterFile& registers, std::uint8_t code,
             const Levels& volts, double hertz) {
    const int size = static_cast<int>(registers.size(code));
    const auto byte = [&](int index) { return registers.byte(code, index); };
    Pulses pulses;
    if (layout == TableLayout::PackedGroups) {
        for (int start = 0; start < size; start += packed_group_size) {
            add_packed_group(pulses, registers, code, start, volts, hertz);
        }
    } else if (layout == TableLayout::TwoStages) {
        for (int start = 0; start < size; start += 3) {
            repeat(pulses,
                   std::array{packed_phase(byte(start), volts, hertz),
                              packed_phase(byte(start + 1), volts, hertz)},
                   byte(start + 2));
        }
    } else {
        const int first = layout == TableLayout::LateVcomGroups && code == vcom_code ? 2 : 0;
        for (int start = first; start < size; start += 6) {
            Phases phases;
            for (int phase = 0; phase < 4; ++phase) {
                phases[phase] = {volts[level_of(byte(start), phase)],
                                 frames(byte(start + 1 + phase), hertz)};
            }
            repeat(pulses, phases, byte(start + 5));
        }
    }
    return pulses;
}

Pulses operator+(Pulses first, const Pulses& second) {
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

}  // namespace

Bytes tables_needed(const ChipFacts& chip, bool red_mode) {
    if (chip.layout == TableLayout::TwoStages) {
        return {0x20, 0x21, 0x22, 0x25, 0x26, 0x27};
    }
    if (chip.layout == TableLayout::TwoTables) {
        return {0x23, 0x24};
    }
    return red_mode ? Bytes{0x20, 0x22, 0x23, 0x24} : Bytes{0x20, 0x21, 0x22, 0x23, 0x24};
}

Drive ultrachip_waveform(const ChipFacts& chip, const Film& film, const RegisterFile& registers,
                         bool red_mode) {
    const auto volts = [&](std::size_t index, std::uint8_t otherwise) {
        const int code = registers.byte(power_setting, index, otherwise) & 0x3f;
        return std::min(2.4 + 0.2 * code, chip.max_source_volts);
    };
    const Levels common = {0, volts(2, 0x26), -volts(3, 0x26), 0};
    const Levels source = {0, common[1], common[2], red_mode ? volts(4, 0x03) : 0};
    const auto read = [&, hertz = frame_rate(chip, registers)](std::uint8_t code) {
        return table(chip.layout, registers, code, code == vcom_code ? common : source, hertz);
    };
    if (chip.layout == TableLayout::TwoStages) {
        return play(film,
                    {read(0x22) + read(0x27), read(0x21) + read(0x27), read(0x22) + read(0x26),
                     read(0x21) + read(0x26), read(0x20) + read(0x25)});
    }
    if (chip.layout == TableLayout::TwoTables) {
        // With both polarity bits set, only the pixels that change are driven.
        const bool all = (registers.byte(data_interval, 0) & 0x30) != 0x30;
        return play(
            film,
            {all ? read(0x24) : Pulses(), read(0x23), read(0x24), all ? read(0x23) : Pulses(), {}});
    }
    if (red_mode) {
        // Table 22 is red's, 23 white's and 24 black's; the Transition is then {red, white}.
        return play(film, {read(0x24), read(0x23), read(0x22), read(0x22), read(vcom_code)});
    }
    return play(film, {read(0x24), read(0x22), read(0x23), read(0x21), read(vcom_code)});
}

}  // namespace epd::emulator
