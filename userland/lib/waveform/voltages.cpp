// SPDX-License-Identifier: MIT
#include "waveform/voltages.hpp"

#include <array>
#include <cmath>

#include "base/error.hpp"

// The panels' datasheets give the defaults and the gate's range. The other ranges are those of
// LibDriver's SSD1681 driver.
namespace epd {
namespace {

std::optional<double> scale(int code, int first, int last, double volts_at_first, double step) {
    if (code < first || code > last) {
        return std::nullopt;
    }
    return std::round((volts_at_first + (code - first) * step) * 1000) / 1000;
}

std::optional<double> positive_source(int code) {
    return code >= 0x80 ? scale(code, 0x8E, 0xCE, 2.4, 0.1) : scale(code, 0x23, 0x4B, 9, 0.2);
}

}  // namespace

std::string_view name_of(Supply supply) {
    constexpr std::array names = {"gate", "vsh1", "vsh2", "vsl", "vcom"};
    return names.at(static_cast<std::size_t>(supply));
}

std::string_view range_of(Supply supply) {
    constexpr const char* positive = "2.4 to 8.8 V in steps of 0.1, or 9 to 17 V in steps of 0.2";
    constexpr std::array ranges = {"10 to 20 V in steps of 0.5", positive, positive,
                                   "-5 to -17 V in steps of 0.5", "0 to -3 V in steps of 0.025"};
    return ranges.at(static_cast<std::size_t>(supply));
}

std::optional<double> volts_of(Supply supply, std::uint8_t code) {
    switch (supply) {
    case Supply::Gate:
        return code == 0 ? 20 : scale(code, 0x03, 0x17, 10, 0.5);
    case Supply::Vsh1:
        return positive_source(code);
    case Supply::Vsh2:
        // Waveshare sends 00 with tables that have no phase at this level.
        return code == 0 ? 0 : positive_source(code);
    case Supply::Vsl:
        return code % 2 == 0 ? scale(code, 0x0A, 0x3A, -5, -0.25) : std::nullopt;
    case Supply::Vcom:
        break;
    }
    return scale(code, 0x00, 0x78, 0, -0.025);
}

std::optional<std::uint8_t> code_of(Supply supply, double volts) {
    for (int code = 0xFF; code >= 0; --code) {
        const auto made = volts_of(supply, static_cast<std::uint8_t>(code));
        if (made && std::abs(*made - volts) < 0.001) {
            return code;
        }
    }
    return std::nullopt;
}

void require_defined(Supply supply, std::uint8_t code) {
    if (!volts_of(supply, code)) {
        fail("the {} voltage code {:02X} is outside the datasheet's {}", name_of(supply), code,
             range_of(supply));
    }
}

}  // namespace epd
