// SPDX-License-Identifier: MIT
#include "waveform/drive.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "waveform/step.hpp"

namespace epd {
namespace {

constexpr Duration longest_waveform = 120s;
constexpr int highest_rate = 7;

std::uint8_t byte_or(const Sequence& setup, std::uint8_t command, std::size_t index,
                     std::uint8_t otherwise) {
    const Bytes* data = last_write(setup, command);
    return data != nullptr && index < data->size() ? (*data)[index] : otherwise;
}

Drive solomon_drive(const Lut& lut, const Sequence& setup) {
    constexpr std::uint8_t source_voltages = 0x04;
    constexpr std::uint8_t vcom = 0x2C;
    const Tail tail = lut.tail.value_or(
        Tail{.supplies = {0, byte_or(setup, source_voltages, 0, 0x41),
                          byte_or(setup, source_voltages, 1, 0xA8),
                          byte_or(setup, source_voltages, 2, 0x32), byte_or(setup, vcom, 0, 0)}});
    const auto volts = [&](Supply supply) {
        // The SSD1608 has a scale for VCOM that we do not know.
        return volts_of(supply, tail.code(supply)).value_or(0);
    };
    Drive drive{.volts = {0, volts(Supply::Vsh1), volts(Supply::Vsl), volts(Supply::Vsh2)},
                .vcom_volts = volts(Supply::Vcom)};
    if (lut.rates.empty()) {
        // Commands 3A and 3B set the rate, by a rule that we lack. GxEPD2's timings give these.
        drive.hertz.assign(lut.lanes[Vcom].size(), lut.layout < Layout::Ssd1608 ? 50 : 60);
        drive.rate_confirmed = false;
        return drive;
    }
    // GxEPD2's timings show that code 2 is 50 Hz. The others are taken to be in proportion.
    constexpr int confirmed_rate = 2;
    for (std::size_t number = 0; number < lut.lanes[Vcom].size(); ++number) {
        const int rate = lut.rates[number % lut.rates.size()];
        drive.hertz.push_back(50.0 * std::max(rate, 1) / confirmed_rate);
        drive.rate_confirmed &=
            rate == confirmed_rate || lut.lanes[Vcom][number].frames == Group{}.frames;
    }
    return drive;
}

double ultrachip_hertz(const Prelude& prelude) {
    constexpr std::uint8_t frame_rate = 0x30;
    if (prelude.frame_rates == FrameRates::Table) {
        constexpr std::array rates = {5,  10, 15, 20,  30,  40,  50,  60,
                                      70, 80, 90, 100, 110, 130, 150, 200};
        return rates[byte_or(prelude.steps, frame_rate, 0, 0x06) % rates.size()];
    }
    if (prelude.frame_rates == FrameRates::Steps) {
        // A line through the two that GxEPD2 names: 15 Hz at 05, and 30 Hz at 13.
        return 15 + (byte_or(prelude.steps, frame_rate, 0, 0x13) - 0x05) * 15.0 / 14;
    }
    if (prelude.frame_rates == FrameRates::Unknown) {
        return 50;
    }
    // The code is a fraction M/N, and 7/1 is 200 Hz.
    const int rate = byte_or(prelude.steps, frame_rate, 0, 0x3C);
    return 200.0 / 7 * std::max(rate >> 3 & 7, 1) / std::max(rate & 7, 1);
}

Drive ultrachip_drive(const Lut& lut, const Prelude& prelude) {
    const Sequence& setup = prelude.steps;
    constexpr std::uint8_t voltages = 0x01;
    constexpr std::uint8_t vcom = 0x82;
    const auto volts = [&](std::size_t index) {
        // The IL0376F has a scale that we do not know.
        constexpr std::uint8_t usual = 0x26;
        return 2.4 + 0.2 * (lut.layout == Layout::Il0376f ? usual
                                                          : byte_or(setup, voltages, index, usual));
    };
    return {.volts = {0, volts(2), -volts(3), 0},
            .vcom_volts = -0.1 - 0.05 * byte_or(setup, vcom, 0, 0),
            .hertz = std::vector(lut.lanes[Vcom].size(), ultrachip_hertz(prelude)),
            .rate_confirmed = prelude.frame_rates <= FrameRates::Table};
}

/// The sum over a lane's phases of their seconds, each weighted by its level.
double integrate(const std::vector<Group>& lane, const Drive& drive,
                 const std::array<double, 4>& weights) {
    double sum = 0;
    for (std::size_t number = 0; number < lane.size(); ++number) {
        for (std::size_t phase = 0; phase < 4; ++phase) {
            sum += weights.at(lane[number].levels[phase]) * frames_of(lane[number], phase) /
                   drive.hertz[number];
        }
    }
    return sum;
}

bool has_level(const Lut& lut, const Drive& drive, const std::array<double, 4>& levels) {
    return ranges::any_of(lut.lanes,
                          [&](const auto& lane) { return integrate(lane, drive, levels) > 0; });
}

void check_tail(const Lut& lut, const Tail& tail, const Drive& drive) {
    for (std::size_t i = 0; i < tail.supplies.size(); ++i) {
        require_defined(static_cast<Supply>(i), tail.supplies[i]);
    }
    if (drive.volts[third_level] > drive.volts[1]) {
        fail("vsh2 is above vsh1, which the datasheet forbids");
    }
    if (tail.code(Supply::Vsh2) == 0 && has_third_level(lut)) {
        fail("a phase is at vsh2 (*), which is set to 0; it must be {}", range_of(Supply::Vsh2));
    }
}

}  // namespace

Drive drive_of(const Lut& lut, const Prelude& prelude) {
    return is_ultrachip(lut.layout) ? ultrachip_drive(lut, prelude)
                                    : solomon_drive(lut, prelude.steps);
}

int frames_of(const Group& group, std::size_t phase) {
    return group.frames.at(phase) * group.pair_runs.at(phase / 2) * group.runs;
}

Duration duration_of(const Lut& lut, const Drive& drive) {
    double longest = 0;
    for (const auto& lane : lut.lanes) {
        longest = std::max(longest, integrate(lane, drive, {1, 1, 1, 1}));
    }
    return Duration(std::llround(longest * 1e6));
}

double net_dc(const Lut& lut, const Drive& drive, Lane lane) {
    return integrate(lut.lanes[lane], drive, drive.volts) -
           integrate(lut.lanes[Vcom], drive, drive.volts);
}

bool has_third_level(const Lut& lut) {
    return has_level(lut, drive_of(lut), {0, 0, 0, 1});
}

void check_lut(const Lut& lut) {
    for (const int rate : lut.rates) {
        if (rate > highest_rate) {
            fail("the frame rate code {} is past the highest, {}", rate, highest_rate);
        }
    }
    const Drive drive = drive_of(lut);
    if (lut.tail) {
        check_tail(lut, *lut.tail, drive);
    }
    if (!has_level(lut, drive, {0, 1, 1, 1})) {
        fail("the waveform drives nothing: no phase has both a level and frames");
    }
    if (const Duration length = duration_of(lut, drive); length > longest_waveform) {
        fail("the waveform would run for {:.0f} s; the limit is {:.0f} s", seconds(length),
             seconds(longest_waveform));
    }
}

}  // namespace epd
