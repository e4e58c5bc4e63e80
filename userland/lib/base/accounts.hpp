// SPDX-License-Identifier: MIT
#pragma once

#include <sys/types.h>

#include <optional>
#include <string>

namespace epd {

// These read /etc/passwd and /etc/group alone. The name service cannot be linked statically.

/// Empty for a group that has no name.
std::string group_name(gid_t id);

std::optional<uid_t> user_id(const std::string& name);

}  // namespace epd
