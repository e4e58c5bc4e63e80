// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <filesystem>

namespace epd {

/// The bytes that this process can still take without being killed for it: the least of what the
/// machine has free and what its control groups allow.
std::uint64_t available_memory(const std::filesystem::path& root = "/");

}  // namespace epd
