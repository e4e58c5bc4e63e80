// SPDX-License-Identifier: MIT
#pragma once

#include <deque>

#include "emulator/device.hpp"

namespace epd::emulator {

/// One for each chip. Fails if a chip cannot drive its part of the glass.
std::deque<Bench> make_benches(const Model& model, Surroundings& around);

/// The chips of `benches`, as the wires see them.
std::unique_ptr<Device> make_device(const Model& model, std::deque<Bench>& benches);

}  // namespace epd::emulator
