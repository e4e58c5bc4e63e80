// SPDX-License-Identifier: MIT
#include "emulator/solomon/tables.hpp"

#include <algorithm>

namespace epd::emulator {
namespace {

constexpr std::uint8_t source_voltages = 0x04;
constexpr std::uint8_t waveform = 0x32;

/// Two scales: 8E to CE is 2.4 V to 8.8 V, and 23 to 4B is 9 V to 17 V.
double high_volts(std::uint8_t code) {
    return code >= 0x80 ? 2.4 + 0.1 * (code - 0x8e) : 9 + 0.2 * (code - 0x23);
}

Levels levels(const RegisterFile& registers) {
    return {0, high_volts(registers.byte(source_voltages, 0, 0x41)),
            -15 - 0.25 * (registers.byte(source_voltages, 2, 0x32) - 0x32),
            high_volts(registers.byte(source_voltages, 1, 0xa8))};
}

/// Only code 2 is confirmed, as 50 Hz. The rest is taken to be in proportion.
double frame_rate(int code) {
    return 25.0 * std::max(code & 7, 1);
}

Tables shared_timing(const RegisterFile& registers) {
    constexpr int groups = 12;
    constexpr int timing_start = 60;
    constexpr int timing_size = 7;
    constexpr int rates_start = 144;
    constexpr std::array length_at = {0, 1, 3, 4};
    const auto byte = [&](int index) { return registers.byte(waveform, index); };
    const Levels volts = levels(registers);
    Tables tables;
    for (int group = 0; group < groups; ++group) {
        const int timing = timing_start + group * timing_size;
        const double hertz = frame_rate(byte(rates_start + group / 2) >> (group % 2 == 0 ? 4 : 0));
        for (int table = 0; table < std::ssize(tables); ++table) {
            Phases phases;
            for (int phase = 0; phase < 4; ++phase) {
                phases[phase] = {volts[level_of(byte(table * groups + group), phase)],
                                 frames(byte(timing + length_at[phase]), hertz)};
            }
            add_group(tables[table], phases, byte(timing + 2) + 1, byte(timing + 5) + 1,
                      byte(timing + 6) + 1);
        }
    }
    return tables;
}

/// Read from Waveshare's 4.2" V2 gray table and the planes that its driver sends with it.
Tables packed_phases(const RegisterFile& registers) {
    constexpr std::array<std::size_t, 5> order = {vcom_table, WhiteStays, WhiteToBlack,
                                                  BlackToWhite, BlackStays};
    constexpr int groups = 6;
    constexpr int rate_at = 224;
    Tables tables;
    for (int group = 0; group < groups * std::ssize(order); ++group) {
        add_packed_group(tables[order[group / groups]], registers, waveform,
                         group * packed_group_size, levels(registers),
                         frame_rate(registers.byte(waveform, rate_at)));
    }
    return tables;
}

Tables plain_timing(const ChipFacts& chip, const RegisterFile& registers) {
    constexpr int timing_size = 5;
    const auto byte = [&](int index) { return registers.byte(waveform, index); };
    const Levels volts = levels(registers);
    Tables tables;
    // Each group has a byte in each of the five tables, and its timing.
    const int groups = static_cast<int>(chip.find(waveform)->length.least) / (5 + timing_size);
    for (int group = 0; group < groups; ++group) {
        const int timing = 5 * groups + group * timing_size;
        const double hertz = chip.frame > 0us
                                 ? 1 / seconds(chip.frame)
                                 : frame_rate(byte((5 + timing_size) * groups + group / 2) >>
                                              (group % 2 == 0 ? 4 : 0));
        for (int table = 0; table < std::ssize(tables); ++table) {
            Phases phases;
            for (int phase = 0; phase < 4; ++phase) {
                phases[phase] = {volts[level_of(byte(table * groups + group), phase)],
                                 frames(byte(timing + phase), hertz)};
            }
            repeat(tables[table], phases, byte(timing + 4) + 1);
        }
    }
    return tables;
}

Tables phase_by_phase(const ChipFacts& chip, const RegisterFile& registers) {
    const bool nibbles = chip.layout == TableLayout::PhaseNibbles;
    const int phases = nibbles ? 20 : 16;
    const Levels volts = levels(registers);
    Tables tables;
    for (int phase = 0; phase < phases; ++phase) {
        const int count =
            nibbles ? registers.byte(waveform, phases + phase / 2) >> (phase % 2 * 4) & 0xf
                    : registers.byte(waveform, phases + phase);
        for (const Transition table : {BlackStays, BlackToWhite, WhiteToBlack, WhiteStays}) {
            const Pulse pulse{volts[level_of(registers.byte(waveform, phase), WhiteStays - table)],
                              count * chip.frame};
            repeat(tables[table], {&pulse, 1}, 1);
        }
    }
    return tables;
}

}  // namespace

Drive solomon_waveform(const ChipFacts& chip, const Film& film, const RegisterFile& registers) {
    switch (chip.layout) {
    case TableLayout::PackedPhases:
        return play(film, packed_phases(registers));
    case TableLayout::PlainTiming:
        return play(film, plain_timing(chip, registers));
    case TableLayout::PhaseNibbles:
    case TableLayout::PhaseBytes:
        return play(film, phase_by_phase(chip, registers));
    default:
        return play(film, shared_timing(registers));
    }
}

}  // namespace epd::emulator
