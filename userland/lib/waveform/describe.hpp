// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "waveform/drive.hpp"
#include "waveform/waveform.hpp"

// A waveform for people to read. `setup` is what a panel sends before it, or empty for the chip's
// defaults.
namespace epd {

/// Duration, voltages, and each transition's net DC.
std::string summary_text(const Waveform& waveform, const Prelude& setup);

/// The levels and frames of every phase.
std::string phases_text(const Waveform& waveform, const Prelude& setup);

/// Voltage over time, as SVG.
std::string plot_svg(const Waveform& waveform, const Prelude& setup);

/// The name, controller and mode.
std::string title_of(const Waveform& waveform);
/// The table's number and temperatures.
std::string heading_of(const Waveform& waveform, std::size_t table);

}  // namespace epd
