// SPDX-License-Identifier: MIT
#include "panel/vcom.hpp"

#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd {

int parse_vcom(std::string_view text) {
    // The range is that of GregDMeyer/IT8951. Those seen on cables lie from 1.5 to 2.54 V.
    constexpr double least_mv = 100;
    constexpr double most_mv = 5000;
    constexpr std::string_view minus_sign = "\u2212";
    std::string number = lower(trim(text));
    ranges::replace(number, ',', '.');
    number.erase(0,
                 number.starts_with(minus_sign) ? minus_sign.size() : int{number.starts_with('-')});
    double value = 0;
    const char* const end = number.data() + number.size();
    const auto [rest, error] = std::from_chars(number.data(), end, value, std::chars_format::fixed);
    const std::string_view unit = trim({rest, end});
    const double millivolts =
        unit == "v" || (unit.empty() && value < least_mv) ? value * 1000 : value;
    if (error != std::errc{} || (!unit.empty() && unit != "v" && unit != "mv") ||
        !std::isfinite(value) || millivolts < least_mv || millivolts > most_mv) {
        fail(
            "{} is no VCOM; give the volts that are printed on the panel's cable, such as -1.50, "
            "from -0.1 to -5",
            quote(text));
    }
    return static_cast<int>(std::lround(millivolts));
}

void set_vcom(Panel& panel, std::string_view text) {
    if (text.empty()) {
        return;
    }
    if (panel.chip.family != Family::It8951) {
        fail("{} takes no VCOM, which is for IT8951 boards", panel.id);
    }
    panel.vcom = parse_vcom(text);
}

void require_vcom(const Panel& panel) {
    if (panel.chip.family == Family::It8951 && !panel.vcom) {
        fail(
            "{} needs the VCOM that is printed on its cable, in volts below zero, as a wrong one "
            "can harm it; give --vcom VOLTS, vcom = VOLTS in the settings, or vcom=VOLTS to the "
            "overlay",
            panel.id);
    }
}

}  // namespace epd
