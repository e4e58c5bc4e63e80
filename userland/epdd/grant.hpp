// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "base/wiring.hpp"

namespace epd {

/// Makes `user` the owner of the device nodes that a wiring uses, and of no other. It takes root.
void grant_nodes(const Wiring& wiring, const std::string& user);

}  // namespace epd
