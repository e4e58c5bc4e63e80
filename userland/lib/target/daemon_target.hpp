// SPDX-License-Identifier: MIT
#pragma once

#include "target/target.hpp"

namespace epd {

/// Pictures go through the display's framebuffer, and everything else through the daemon's socket.
std::unique_ptr<Target> open_daemon_target(const std::string& display, Listener listener);

}  // namespace epd
