// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/toml_table.hpp"
#include "waveform/waveform.hpp"

namespace epd {

// Values that both waveform and panel files have.

std::vector<std::string> words_of(std::span<const std::string_view> names);

/// Any mode but Auto.
Mode read_mode(const TomlValue& value);

/// [low, high] in degrees Celsius.
TemperatureRange read_temperatures(const TomlValue& value);

/// Text such as "01 27 0x01", or a whole number for one byte.
Bytes read_bytes(const TomlValue& value);
/// `text` is part of the value's, in lower case.
Bytes read_bytes(const TomlValue& value, const std::string& text);
std::uint8_t read_byte(const TomlValue& value);

}  // namespace epd
