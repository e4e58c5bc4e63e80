// SPDX-License-Identifier: MIT
#include "emulator/waveforms.hpp"

#include <algorithm>

#include "base/ranges.hpp"

namespace epd::emulator {

Duration frames(int number, double hertz) {
    return number * Duration(static_cast<Duration::rep>(1e6 / hertz));
}

int level_of(std::uint8_t levels, int phase) {
    return (levels >> (6 - 2 * phase)) & 3;
}

void repeat(Pulses& into, std::span<const Pulse> pulses, int runs) {
    for (int run = 0; run < runs && into.size() <= max_pulses; ++run) {
        ranges::copy_if(pulses, std::back_inserter(into),
                        [](const Pulse& pulse) { return pulse.length > 0us; });
    }
}

void add_group(Pulses& into, const Phases& phases, int ab_runs, int cd_runs, int runs) {
    Pulses group;
    repeat(group, std::span(phases).first(2), ab_runs);
    repeat(group, std::span(phases).last(2), cd_runs);
    repeat(into, group, runs);
}

Pulse packed_phase(std::uint8_t byte, const Levels& volts, double hertz) {
    return {volts[level_of(byte, 0)], frames(byte & 0x3f, hertz)};
}

void add_packed_group(Pulses& into, const RegisterFile& registers, std::uint8_t code, int start,
                      const Levels& volts, double hertz) {
    const auto byte = [&](int index) { return registers.byte(code, start + index); };
    Phases phases;
    for (int phase = 0; phase < 4; ++phase) {
        phases[phase] = packed_phase(byte(1 + phase), volts, hertz);
    }
    add_group(into, phases, byte(5), byte(6), byte(0));
}

Drive play(const Film& film, const Tables& tables) {
    Drive waveform;
    for (const Pulses& table : tables) {
        waveform.length = std::max(waveform.length, length_of(table));
        waveform.endless |= table.size() > max_pulses;
    }
    for (std::size_t i = 0; i < waveform.responses.size(); ++i) {
        waveform.responses[i] = respond(film, tables[i], tables[vcom_table]);
        if (film.accent && film.judged_by_lane &&
            ranges::any_of(tables[i], [](const Pulse& pulse) { return pulse.volts != 0; })) {
            waveform.responses[i] =
                becomes(std::array{Ink::Black, Ink::White, *film.accent, *film.accent}[i]);
        }
    }
    rank_grays(waveform.responses);
    waveform.kind = kind_of(waveform.responses);
    return waveform;
}

Responses otp_responses(Mode kind) {
    switch (kind) {
    case Mode::Partial:
        return {unchanged(), becomes_unless_coloured(Ink::White),
                becomes_unless_coloured(Ink::Black), unchanged()};
    case Mode::Gray:
        // From the planes that Waveshare's 7.5" V2 driver sends for each shade.
        return {becomes(Ink::Black), becomes(Ink::LightGray), becomes(Ink::DarkGray),
                becomes(Ink::White)};
    default:
        return {becomes(Ink::Black), becomes(Ink::White), becomes(Ink::Black), becomes(Ink::White)};
    }
}

}  // namespace epd::emulator
