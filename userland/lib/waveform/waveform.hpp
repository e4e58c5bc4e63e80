// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/bulky.hpp"
#include "epd/types.hpp"
#include "waveform/layout.hpp"
#include "waveform/step.hpp"

namespace epd {

/// What is assumed without a sensor, in degrees Celsius.
inline constexpr double room_temperature = 23;

/// Degrees Celsius, both ends included.
struct TemperatureRange {
    double low = 0;
    double high = 0;

    bool holds(double celsius) const { return low <= celsius && celsius <= high; }
    bool operator==(const TemperatureRange&) const = default;
};

/// A waveform for one range of temperatures, as the controller takes it.
struct WaveformTable {
    std::optional<TemperatureRange> temperature;
    /// SSD168x: 32 and, if there is a tail, 3F, 03, 04 and 2C. UC81xx: 20 to 24.
    Sequence writes;

    bool operator==(const WaveformTable&) const = default;
};

struct Waveform {
    EPD_BULKY(Waveform);

    std::string name;
    Layout layout = Layout::Ssd168x;
    /// The mode whose set-up and pixel codes it runs with. Never Auto.
    Mode mode = Mode::Full;
    std::vector<WaveformTable> tables;
};

/// By its name or a chip's, in any letter case.
std::optional<Layout> layout_named(std::string_view name);

/// Reads and checks the bytes of a waveform file. `origin` names it in errors.
Waveform parse_waveform(std::string_view bytes, std::string_view origin);

/// The first table for a temperature, or null. With none given, the one nearest room temperature.
const WaveformTable* table_for(const Waveform& waveform, std::optional<double> celsius);

}  // namespace epd
