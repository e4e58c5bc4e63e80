// SPDX-License-Identifier: MIT
#pragma once

#include <string>

namespace epd {

/// As a Raspberry Pi 4 or 5 has it under the 32-bit Raspberry Pi OS.
bool is_32_bit_system_on_64_bit_kernel();

/// The machine, the system and the kernel, a line each. Nothing in it names the owner.
std::string describe_system();

}  // namespace epd
