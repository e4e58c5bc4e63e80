// SPDX-License-Identifier: MIT
#include "emulator/solomon/tables.hpp"

#include <algorithm>

namespace epd::emulator {
namespace {

void add_group(Pulses& into, const Phases& phases, int ab_runs, int cd_runs, int runs) {
    Pulses group;
    repeat(group, std::span(phases).first(2), ab_runs);
    repeat(group, std::span(phases).last(2), cd_runs);
    repeat(into, group, runs);
}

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
    constexpr int group_size = 7;
    constexpr int rate_at = 224;
    const auto byte = [&](int index) { return registers.byte(waveform, index); };
    const Levels volts = levels(registers);
    Tables tables;
    for (int group = 0; group < groups * std::ssize(order); ++group) {
        const int start = group * group_size;
        Phases phases;
        for (int phase = 0; phase < 4; ++phase) {
            const std::uint8_t packed = byte(start + 1 + phase);
            phases[phase] = {volts[level_of(packed, 0)],
                             frames(packed & 0x3f, frame_rate(byte(rate_at)))};
        }
        add_group(tables[order[group / groups]], phases, byte(start + 5), byte(start + 6),
                  byte(start));
    }
    return tables;
}

}  // namespace

Drive solomon_waveform(const ChipFacts& chip, const Film& film, const RegisterFile& registers) {
    return play(film, chip.layout == TableLayout::PackedPhases ? packed_phases(registers)
                                                               : shared_timing(registers));
}

}  // namespace epd::emulator
