// SPDX-License-Identifier: MIT
#pragma once

#include "target/target.hpp"

namespace epd {

/// The set-up that the options name, on wires or emulated.
Setup setup_of(const TargetOptions& options);

/// A panel that this process drives itself.
std::unique_ptr<Target> open_direct_target(const TargetOptions& options, Listener listener);

}  // namespace epd
