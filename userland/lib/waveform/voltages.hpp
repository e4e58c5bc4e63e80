// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

namespace epd {

/// The supplies that an SSD168x waveform's tail sets.
enum class Supply { Gate, Vsh1, Vsh2, Vsl, Vcom };

/// "vsh1", as in waveform files.
std::string_view name_of(Supply supply);
/// "2.4 to 17 V", for messages.
std::string_view range_of(Supply supply);

/// Empty for a code that the chip does not define.
std::optional<double> volts_of(Supply supply, std::uint8_t code);
/// Empty for a voltage that the chip cannot make.
std::optional<std::uint8_t> code_of(Supply supply, double volts);

/// Fails, naming the supply and its range, for a code that the chip does not define.
void require_defined(Supply supply, std::uint8_t code);

}  // namespace epd
