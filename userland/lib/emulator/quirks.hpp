// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace epd::emulator {

/// What the datasheets leave open, and what differs between boards. A driver should be right under
/// every combination. The defaults are what field drivers depend on.
struct Quirks {
    /// For the noise in RAM and on glass whose refresh was cut short.
    std::uint32_t seed = 1;
    /// The shown frame becomes the old one by a swap of the two RAMs, not by a copy.
    bool swap_planes = true;
    /// SSD16xx: after an odd number of mode 2 refreshes, mode 1 shows the other RAM until
    /// command 12.
    bool other_ram_after_partials = false;
    /// SSD16xx: also in the deep sleep that should keep it. The others always lose it.
    bool sleep_loses_ram = false;
    bool reset_loses_ram = false;
    /// SSD16xx: command 12.
    bool soft_reset_loses_ram = false;
    /// SSD16xx: a reset pulse restores the defaults, as it always does on the others.
    bool reset_loses_registers = false;
    /// UC81xx: after a refresh, BUSY is released only by a command 71.
    bool busy_needs_status = false;
    /// UC8159: BUSY stays asserted after command 02, until the next command or reset.
    bool busy_after_power_off = false;
    /// IT8951: HRDY is high while the glass moves, which only register 1224 then tells.
    bool ready_during_refresh = false;
    /// IT8951: the millivolts below zero that are printed on the cable. Unset, any will do.
    std::optional<int> vcom;
    /// How long every refresh takes, in place of its waveform's time.
    std::optional<Duration> refresh_time;
    /// No BUSY period lasts longer, so that a test on a real clock need not wait.
    std::optional<Duration> busy_cap;
    /// The panel has power only while the PWR line is high.
    bool power_line = false;
    /// The host pulls BUSY up, so that it is high with no panel there.
    bool pull_up = false;
    /// RES# low for longer than this cuts the panel's power.
    std::optional<Duration> longest_reset;
    /// What the chip's sensor measures, in degrees Celsius.
    double temperature = 23;
    /// OTP has no waveform for that temperature: a refresh from it ends at once and changes
    /// nothing.
    bool no_otp_waveform = false;
};

/// Things that break. Refreshes and transfers count from 1, as in Counters.
struct Faults {
    enum class Busy { Healthy, StuckHigh, StuckLow, StuckBusy, NeverAsserted };

    /// Only the line is at fault: the chip behind it goes on working.
    Busy busy = Busy::Healthy;
    /// The line fails when this refresh starts. Zero is at once.
    std::uint64_t busy_from_refresh = 0;
    /// BUSY asserts this long after the command that causes it.
    Duration busy_late{};
    /// The panel has no power and hears nothing, and BUSY follows the host's pull.
    bool unplugged = false;
    /// The bus has no chip select: the chip hears no transfer, and all else works.
    bool no_chip_select = false;
    /// BUSY shows the other level for this long after each transfer, and every 50 ms of work.
    Duration busy_glitch{};
    /// The panel has power only this long after the PWR line has risen.
    Duration slow_supply{};
    /// This transfer fails and does not arrive. Zero is none.
    std::uint64_t spi_error_at = 0;
    /// Every transfer fails.
    bool spi_broken = false;
    /// The panel loses power for a moment just before this transfer. Zero is none.
    std::uint64_t power_cut_at = 0;
};

/// Sets one quirk or fault from "NAME" or "NAME=VALUE". "none" lifts every fault.
void apply_setting(std::string_view setting, Quirks& quirks, Faults& faults);

/// What apply_setting() takes, such as "busy-late=MS".
std::vector<std::string> setting_names();

}  // namespace epd::emulator
