// SPDX-License-Identifier: MIT
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/fd.hpp"
#include "bus/pins.hpp"

namespace epd {

/// The BUSY lines of a panel, as one that is idle while all of them are.
class BusyInputs {
public:
    /// Claims them with an interrupt and a pull towards `pulled`, as far as their chips have those.
    BusyInputs(const std::vector<PlacedPin>& pins, Level pulled);

    Level level();
    /// Whether any has had an edge since the last call.
    bool take_edges();
    /// Readable while an edge is queued. Negative if they have no interrupt, and must be sampled.
    int edge_fd();

private:
    std::vector<std::unique_ptr<GpioLine>> lines_;
    Level pulled_;
    /// Stands for the descriptors of several lines.
    Fd all_edges_;
    /// The last level, where a line has no interrupt.
    std::optional<Level> sampled_;
};

}  // namespace epd
