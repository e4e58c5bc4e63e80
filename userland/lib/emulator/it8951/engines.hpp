// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "emulator/device.hpp"

namespace epd::emulator {

/// The IT8951's waveform engines, which move the glass while the chip may do other things. Areas
/// are in the coordinates of its memory.
class Engines {
public:
    explicit Engines(Bench& bench) : bench_(bench) {}

    /// `levels` are those that `area` is to have. `set` names the waveforms in the firmware.
    /// `registers` are for the report.
    void start(Rect area, const Raster<std::uint8_t>& levels, int waveform, const std::string& set,
               Registers registers);
    /// Whether the waveform takes no notice of memory.
    static bool clears(int waveform) { return waveform == 0; }

    void catch_up();
    /// Leaves what was moving undefined, and forgets the old frame.
    void stop();

    bool running() const { return !runs_.empty(); }
    bool moves(Rect area) const;
    std::optional<Time> next_end() const;
    void keep(Archive& archive);

private:
    struct Run {
        Rect area;
        Time ends;
        Glass::Outcome outcome;
    };

    Bench& bench_;
    std::vector<Run> runs_;
    /// Where the chip knows what the glass shows.
    Rect known_;
};

}  // namespace epd::emulator
