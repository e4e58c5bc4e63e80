// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "emulator/facts.hpp"
#include "emulator/pigment.hpp"
#include "emulator/register_file.hpp"

namespace epd::emulator {

/// What a pixel was and is to be. On glass with red, the chips use the same tables for its inks.
enum Transition : std::uint8_t { BlackStays, BlackToWhite, WhiteToBlack, WhiteStays };

/// Indexed by Transition.
using Responses = std::array<Response, 4>;

struct Drive {
    Mode kind = Mode::Full;
    bool from_otp = false;
    Duration length{};
    Responses responses{};
    /// Its tables have more than max_pulses.
    bool endless = false;
};

/// The voltage for each two-bit level.
using Levels = std::array<double, 4>;
using Phases = std::array<Pulse, 4>;

/// The four source tables by Transition, then VCOM's.
using Tables = std::array<Pulses, 5>;
inline constexpr std::size_t vcom_table = 4;

Duration frames(int number, double hertz);

/// Phase 0 is in the top two bits.
int level_of(std::uint8_t levels, int phase);

void repeat(Pulses& into, std::span<const Pulse> pulses, int runs);

void add_group(Pulses& into, const Phases& phases, int ab_runs, int cd_runs, int runs);

/// The level is in the top two bits, and the frames below.
Pulse packed_phase(std::uint8_t byte, const Levels& volts, double hertz);

inline constexpr int packed_group_size = 7;

/// Its runs, four packed phases, and the runs of the first two and of the last two.
void add_packed_group(Pulses& into, const RegisterFile& registers, std::uint8_t code, int start,
                      const Levels& volts, double hertz);

/// What a register waveform does to the film.
Drive play(const Film& film, const Tables& tables);

/// What a black/white waveform in OTP is known to do. Its pulses are the maker's secret.
Responses otp_responses(Mode kind);

}  // namespace epd::emulator
