// SPDX-License-Identifier: MIT
#include "waveform/fields.hpp"

#include <charconv>

#include "base/error.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"

namespace epd {

std::vector<std::string> words_of(std::span<const std::string_view> names) {
    return {names.begin(), names.end()};
}

Mode read_mode(const TomlValue& value) {
    const std::vector<std::string> names = {"full", "fast", "partial", "gray", "grey"};
    return mode_named(names[value.choice(names)]).value_or(Mode::Full);
}

TemperatureRange read_temperatures(const TomlValue& value) {
    const std::vector<TomlValue> ends = value.list();
    if (ends.size() != 2) {
        value.fail("temperature must be [lowest, highest], in degrees Celsius");
    }
    const double low = ends[0].number(-60, 125);
    return {low, ends[1].number(low, 125)};
}

Bytes read_bytes(const TomlValue& value) {
    if (!value.is_text()) {
        return {static_cast<std::uint8_t>(value.integer(0, 0xFF))};
    }
    return read_bytes(value, lower(value.text()));
}

Bytes read_bytes(const TomlValue& value, const std::string& text) {
    constexpr std::string_view gaps = " \t\n,";
    Bytes bytes;
    for (std::size_t start = text.find_first_not_of(gaps); start != std::string::npos;) {
        const std::size_t stop = std::min(text.find_first_of(gaps, start), text.size());
        const std::string_view word = std::string_view(text).substr(start, stop - start);
        const std::string_view digits = word.substr(word.starts_with("0x") ? 2 : 0);
        std::uint8_t byte = 0;
        const auto [end, error] =
            std::from_chars(digits.data(), digits.data() + digits.size(), byte, 16);
        if (error != std::errc{} || digits.size() > 2 || end != digits.data() + digits.size()) {
            value.fail(formatted("{} is not a byte in hex, such as 3C or 0x3C", quote(word)));
        }
        bytes.push_back(byte);
        start = text.find_first_not_of(gaps, stop);
    }
    if (bytes.empty()) {
        value.fail(formatted("{} holds an empty text where bytes in hex belong", value.key()));
    }
    return bytes;
}

std::uint8_t read_byte(const TomlValue& value) {
    const Bytes bytes = read_bytes(value);
    if (bytes.size() != 1) {
        value.fail(formatted("{} must be one byte", value.key()));
    }
    return bytes.front();
}

}  // namespace epd
