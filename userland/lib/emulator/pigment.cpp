// SPDX-License-Identifier: MIT
#include "emulator/pigment.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "base/ranges.hpp"

namespace epd::emulator {
namespace {

constexpr Pigment first_colour = white_pigment + 1;
/// The vendors' gray tables leave a pixel between 16% and 85% of the way to white.
constexpr Pigment lightest_black = 20;
constexpr Pigment lightest_dark_gray = 100;
constexpr Pigment lightest_light_gray = 180;

/// The accent rises under a voltage too low to hold black in front of it, and sinks under any
/// other.
constexpr double highest_accent_volts = 8;
constexpr double accent_seconds = 1.5;

/// So many equal pulses to and fro leave the particles midway, wherever they were. Waveshare's gray
/// table for the 5.79" has nothing else with which to reach its two grays.
constexpr int pulses_in_a_shake = 32;

/// A position between 0 and 1 after any number of pushes against two walls. Such motions compose,
/// so a waveform is walked once and not once for each starting point.
class Motion {
public:
    void push(double by) {
        shift_ += by;
        low_ = std::clamp(low_ + by, 0.0, 1.0);
        high_ = std::clamp(high_ + by, 0.0, 1.0);
    }
    void centre() { low_ = high_ = 0.5; }
    double from(double start) const { return std::clamp(start + shift_, low_, high_); }

private:
    double shift_ = 0;
    double low_ = 0;
    double high_ = 1;
};

/// The voltage across the ink. The two tables need not share their timing.
Pulses across(const Pulses& source, const Pulses& vcom) {
    Pulses result;
    auto common = vcom.begin();
    Duration used{};
    for (Pulse pulse : source) {
        while (pulse.length > 0us && common != vcom.end()) {
            const Duration step = std::min(pulse.length, common->length - used);
            result.push_back({pulse.volts - common->volts, step});
            pulse.length -= step;
            used += step;
            if (used == common->length) {
                ++common;
                used = {};
            }
        }
        result.push_back(pulse);
    }
    return result;
}

bool is_gray(Ink ink) {
    return ink == Ink::DarkGray || ink == Ink::LightGray;
}

}  // namespace

Pigment pigment_of(Ink ink) {
    switch (ink) {
    case Ink::Black:
        return 0;
    case Ink::DarkGray:
        return white_pigment / 3;
    case Ink::LightGray:
        return white_pigment * 2 / 3;
    case Ink::White:
        return white_pigment;
    default:
        return first_colour + static_cast<Pigment>(ink);
    }
}

Ink ink_of(Pigment pigment) {
    if (pigment >= first_colour) {
        return static_cast<Ink>((pigment - first_colour) % ink_count);
    }
    if (pigment <= lightest_dark_gray) {
        return pigment <= lightest_black ? Ink::Black : Ink::DarkGray;
    }
    return pigment <= lightest_light_gray ? Ink::LightGray : Ink::White;
}

Response unchanged() {
    Response response;
    std::iota(response.begin(), response.end(), 0);
    return response;
}

Response becomes(Ink ink) {
    Response response;
    response.fill(pigment_of(ink));
    return response;
}

Response becomes_unless_coloured(Ink ink) {
    Response response = unchanged();
    std::fill_n(response.begin(), first_colour, pigment_of(ink));
    return response;
}

Duration length_of(const Pulses& pulses) {
    Duration total{};
    for (const Pulse& pulse : pulses) {
        total += pulse.length;
    }
    return total;
}

Response respond(const Film& film, const Pulses& source, const Pulses& vcom) {
    Motion shade;
    Motion accent;
    Pulse last;
    int shaken = 0;
    for (const auto& [volts, length] : across(source, vcom)) {
        shade.push(-volts * seconds(length) / film.swing);
        if (length > 0us) {
            shaken = volts * last.volts < 0 && length == last.length ? shaken + 1 : 1;
            last = {volts, length};
        }
        if (shaken >= pulses_in_a_shake) {
            shade.centre();
        }
        if (volts != 0) {
            const bool lifts = volts > 0 && volts <= highest_accent_volts;
            accent.push((lifts ? 1 : -1) * seconds(length) / accent_seconds);
        }
    }
    Response response;
    for (std::size_t was = 0; was < response.size(); ++was) {
        const bool coloured = was >= first_colour;
        const double start = coloured ? 0.5 : static_cast<double>(was) / white_pigment;
        response[was] = film.accent && accent.from(coloured ? 1 : 0) >= 0.5
                            ? pigment_of(*film.accent)
                            : std::lround(shade.from(start) * white_pigment);
    }
    return response;
}

void rank_grays(std::span<Response> responses) {
    const auto sets_gray = [](const Response& response) {
        return response[0] == response[white_pigment] && is_gray(ink_of(response[0]));
    };
    std::set<Pigment> grays;
    for (const Response& response : responses) {
        if (sets_gray(response)) {
            grays.insert(response[0]);
        }
    }
    for (Response& response : responses) {
        if (grays.size() == 2 && sets_gray(response)) {
            const Pigment gray = response[0];
            const Ink rank = gray == *grays.begin() ? Ink::DarkGray : Ink::LightGray;
            ranges::replace(response, gray, pigment_of(rank));
        }
    }
}

Mode kind_of(std::span<const Response> responses) {
    const auto is_definite = [](const Response& response) {
        return ink_of(response[0]) == ink_of(response[white_pigment]);
    };
    // Pimoroni's tables leave blank the lanes that its frames never select.
    const bool spares_lane = ink_of(responses[2][white_pigment]) == Ink::White;
    responses = responses.first(spares_lane && !is_definite(responses[2]) ? 2 : 4);
    if (!ranges::all_of(responses, is_definite)) {
        return Mode::Partial;
    }
    return ranges::any_of(responses,
                          [](const Response& response) { return is_gray(ink_of(response[0])); })
               ? Mode::Gray
               : Mode::Full;
}

}  // namespace epd::emulator
