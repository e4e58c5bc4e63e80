// SPDX-License-Identifier: MIT
#include "../refresh/sink.hpp"
#include "bus/hardware.hpp"

namespace epd {

// NOLINTNEXTLINE(performance-unnecessary-value-param): it is declared so
std::unique_ptr<Bus> open_hardware(const Wiring&, Duration, Waiter) {
    return std::make_unique<test::Sink>();
}

}  // namespace epd
