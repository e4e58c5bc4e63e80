// SPDX-License-Identifier: MIT
#include "base/poll.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace epd {

void poll_all(std::span<pollfd> waits, std::optional<Duration> timeout) {
    const Duration wait = std::max(timeout.value_or(0s), Duration{});
    const timespec limit{static_cast<time_t>(wait / 1s), static_cast<long>(wait % 1s / 1ns)};
    if (::ppoll(waits.data(), waits.size(), timeout ? &limit : nullptr, nullptr) < 0 &&
        errno != EINTR) {
        fail_errno("cannot wait for events");
    }
}

}  // namespace epd
