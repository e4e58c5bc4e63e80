// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>

#include "base/stop_signals.hpp"
#include "base/units.hpp"

namespace epd {

/// Lines from standard input, of which only the newest matters. Blank ones are passed over. A
/// signal ends the feed, and not the program.
class LineFeed {
public:
    /// The newest whole line. Unset if none comes in time, or the feed has ended.
    std::optional<std::string> next(std::optional<Duration> timeout);

    bool ended() const { return ended_; }
    /// Whether it was a signal that ended it.
    bool interrupted() const { return interrupted_; }

private:
    void read_some(std::optional<std::string>& newest);

    Fd signals_ = catch_signals();
    std::string unfinished_;
    bool ended_ = false;
    bool interrupted_ = false;
};

}  // namespace epd
