// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "base/units.hpp"
#include "epd/types.hpp"
#include "picture/ink.hpp"

namespace epd::emulator {

/// Where one pixel's particles are: from 0 (black) to `white_pigment`, or beyond that a colour.
using Pigment = std::uint8_t;

inline constexpr Pigment white_pigment = 200;

Pigment pigment_of(Ink ink);
Ink ink_of(Pigment pigment);

/// What a waveform makes of a pixel, indexed by what the pixel was.
using Response = std::array<Pigment, 256>;

Response unchanged();
Response becomes(Ink ink);
/// A short drive to black or white, which does not move coloured particles.
Response becomes_unless_coloured(Ink ink);

/// A voltage held for a time. Positive drives towards black.
struct Pulse {
    double volts = 0;
    Duration length{};
};

using Pulses = std::vector<Pulse>;

/// More than any waveform needs: at the highest frame rate they last five minutes.
inline constexpr std::size_t max_pulses = 60'000;

Duration length_of(const Pulses& pulses);

struct Film {
    /// The volt-seconds that take a pixel from black to white.
    double swing = 0;
    /// The ink of the third, slow particle, where there is one.
    std::optional<Ink> accent;
    /// With an accent, a table that drives at all is taken to give the ink that it is meant for.
    bool judged_by_lane = false;
};

/// Particles move in proportion to the voltage between source and VCOM, until they reach a wall.
Response respond(const Film& film, const Pulses& source, const Pulses& vcom);

/// The two grays stand for an order and not for a reflectance, since drivers run the same tables
/// at 50 Hz and at 100. So where a waveform makes two, the darker becomes the dark gray.
void rank_grays(std::span<Response> responses);

/// Partial when a pixel's ink can depend on what it was, else Gray or Full.
Mode kind_of(std::span<const Response> responses);

}  // namespace epd::emulator
