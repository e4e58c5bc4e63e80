// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>

#include "base/wiring.hpp"
#include "bus/bus.hpp"

namespace epd {

/// Waits until a descriptor is readable (true) or the time is up (false). It may return false
/// early, and the descriptor may be -1. The daemon passes one that serves its socket meanwhile.
using Waiter = std::function<bool(int fd, Duration timeout)>;

/// Opens and locks the SPI device and claims the lines, leaving the power line as it is.
/// When another process has the panel, waits up to `patience` and then fails, naming the holder.
std::unique_ptr<Bus> open_hardware(const Wiring& wiring, Duration patience, Waiter waiter = {});

}  // namespace epd
