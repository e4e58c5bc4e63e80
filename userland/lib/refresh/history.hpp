// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include "base/bulky.hpp"
#include "base/units.hpp"
#include "picture/raster.hpp"

namespace epd {

/// What the host knows of one panel. It outlives the process.
struct History {
    EPD_BULKY(History);

    /// Unset when the glass is unknown.
    std::optional<Frame> glass;
    /// For each region, its partial refreshes since the whole glass was last driven.
    Raster<std::uint16_t> wear;
    std::optional<Time> last_refresh;
    /// The last refresh in any mode but partial.
    std::optional<Time> last_flash;
    /// When the glass will have had a full interval for each of its recent flashes. Not saved: a
    /// new process counts from `last_flash`.
    std::optional<Time> rested_at;
    std::map<Mode, std::uint64_t> refreshes;
    /// What a request for Mode::Auto means.
    Mode mode = Mode::Auto;
    /// Whether a process that ended without warning may have left the drive voltage on.
    bool interrupted = false;
    /// White for storage, and so in no need of maintenance.
    bool parked = false;
    /// The last flash took as long as one of colour glass, though the panel named is not such.
    bool slow_flash = false;
    std::string last_error;

    int worst_wear() const;
    bool operator==(const History&) const;
};

}  // namespace epd
