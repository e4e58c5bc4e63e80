// SPDX-License-Identifier: MIT
#pragma once

#include "base/fd.hpp"

namespace epd {

/// From now on SIGTERM, SIGINT and SIGHUP only make this descriptor readable, in this thread and in
/// those that it starts. SIGPIPE is ignored.
Fd catch_signals();

}  // namespace epd
