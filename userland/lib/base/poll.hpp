// SPDX-License-Identifier: MIT
#pragma once

#include <poll.h>

#include <array>
#include <optional>
#include <span>

#include "base/units.hpp"

namespace epd {

void poll_all(std::span<pollfd> waits, std::optional<Duration> timeout);

/// Waits until any of the descriptors is readable, the time is up, or a signal comes. Returns each
/// one's events. A descriptor may be -1, and the timeout below zero.
template <typename... Fds>
auto poll_for(std::optional<Duration> timeout, Fds... fds) {
    std::array waits = {pollfd{fds, POLLIN, 0}...};
    poll_all(waits, timeout);
    return waits;
}

inline bool await_readable(int fd, Duration timeout) {
    return poll_for(timeout, fd).front().revents != 0;
}

}  // namespace epd
