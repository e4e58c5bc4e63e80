// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>

#include "target/target.hpp"

namespace epd {

/// Checks the chain, shows the test card in each mode, and writes what an owner should send us.
/// The file is written after a failure too, with that in it.
void write_report(const TargetOptions& options, const std::filesystem::path& path);

}  // namespace epd
