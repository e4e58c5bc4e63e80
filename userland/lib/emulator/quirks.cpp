// SPDX-License-Identifier: MIT
#include "emulator/quirks.hpp"

#include <array>
#include <charconv>
#include <cmath>
#include <memory>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd::emulator {
namespace {

struct Unit {
    std::string_view placeholder;
    std::string_view description;
    double least = 0;
    double most = 0;
    bool whole = false;
};

constexpr Unit ms{"MS", "milliseconds", 0, 3'600'000};
constexpr Unit whole_number{"N", "a whole number", 0, 4'000'000'000, true};
constexpr Unit millivolts{"MV", "millivolts", 0, 5000, true};
constexpr Unit celsius{"CELSIUS", "degrees Celsius", -128, 127};

struct Change {
    Quirks& quirks;
    Faults& faults;
    double value = 0;

    Duration duration() const { return Duration(std::llround(value * 1000)); }
};

struct Setting {
    std::string_view name;
    /// Null for a setting that takes no value.
    const Unit* unit = nullptr;
    void (*apply)(Change) = nullptr;
};

using Busy = Faults::Busy;

constexpr auto settings = std::to_array<Setting>({
    {"seed", &whole_number, [](Change c) { c.quirks.seed = c.value; }},
    {"swap-planes", {}, [](Change c) { c.quirks.swap_planes = true; }},
    {"copy-planes", {}, [](Change c) { c.quirks.swap_planes = false; }},
    {"other-ram-after-partials", {}, [](Change c) { c.quirks.other_ram_after_partials = true; }},
    {"sleep-loses-ram", {}, [](Change c) { c.quirks.sleep_loses_ram = true; }},
    {"reset-loses-ram", {}, [](Change c) { c.quirks.reset_loses_ram = true; }},
    {"soft-reset-loses-ram", {}, [](Change c) { c.quirks.soft_reset_loses_ram = true; }},
    {"reset-loses-registers", {}, [](Change c) { c.quirks.reset_loses_registers = true; }},
    {"busy-needs-status", {}, [](Change c) { c.quirks.busy_needs_status = true; }},
    {"busy-after-power-off", {}, [](Change c) { c.quirks.busy_after_power_off = true; }},
    {"ready-during-refresh", {}, [](Change c) { c.quirks.ready_during_refresh = true; }},
    {"vcom", &millivolts, [](Change c) { c.quirks.vcom = static_cast<int>(c.value); }},
    {"refresh-time", &ms, [](Change c) { c.quirks.refresh_time = c.duration(); }},
    {"busy-cap", &ms, [](Change c) { c.quirks.busy_cap = c.duration(); }},
    {"power-line", {}, [](Change c) { c.quirks.power_line = true; }},
    {"pull-up", {}, [](Change c) { c.quirks.pull_up = true; }},
    {"longest-reset", &ms, [](Change c) { c.quirks.longest_reset = c.duration(); }},
    {"temperature", &celsius, [](Change c) { c.quirks.temperature = c.value; }},
    {"no-otp-waveform", {}, [](Change c) { c.quirks.no_otp_waveform = true; }},
    {"busy-stuck", {}, [](Change c) { c.faults.busy = Busy::StuckBusy; }},
    {"busy-stuck-high", {}, [](Change c) { c.faults.busy = Busy::StuckHigh; }},
    {"busy-stuck-low", {}, [](Change c) { c.faults.busy = Busy::StuckLow; }},
    {"busy-never", {}, [](Change c) { c.faults.busy = Busy::NeverAsserted; }},
    {"busy-from-refresh", &whole_number, [](Change c) { c.faults.busy_from_refresh = c.value; }},
    {"busy-late", &ms, [](Change c) { c.faults.busy_late = c.duration(); }},
    {"unplugged", {}, [](Change c) { c.faults.unplugged = true; }},
    {"no-chip-select", {}, [](Change c) { c.faults.no_chip_select = true; }},
    {"busy-glitch", &ms, [](Change c) { c.faults.busy_glitch = c.duration(); }},
    {"slow-supply", &ms, [](Change c) { c.faults.slow_supply = c.duration(); }},
    {"spi-error-at", &whole_number, [](Change c) { c.faults.spi_error_at = c.value; }},
    {"spi-broken", {}, [](Change c) { c.faults.spi_broken = true; }},
    {"power-cut-at", &whole_number, [](Change c) { c.faults.power_cut_at = c.value; }},
    {"none", {}, [](Change c) { c.faults = {}; }},
});

const Setting& setting_called(std::string_view word) {
    std::string name = lower(trim(word));
    ranges::replace(name, '_', '-');
    std::vector<std::string> known;
    for (const Setting& setting : settings) {
        if (setting.name == name) {
            return setting;
        }
        known.emplace_back(setting.name);
    }
    fail("the emulator has no fault or quirk {}; {}", quote(word), suggest(name, known));
}

double value_of(const Setting& setting, std::string_view text) {
    const Unit& unit = *setting.unit;
    double value = 0;
    const char* end = std::to_address(text.end());
    const auto parsed = std::from_chars(std::to_address(text.begin()), end, value);
    const bool in_range = value >= unit.least && value <= unit.most;
    if (parsed.ec != std::errc{} || parsed.ptr != end || !in_range ||
        (unit.whole && value != std::floor(value))) {
        fail("{0} takes {1} from {2:.0f} to {3:.0f}, not {4}; write {0}={5}", setting.name,
             unit.description, unit.least, unit.most, quote(text), unit.placeholder);
    }
    return value;
}

}  // namespace

void apply_setting(std::string_view setting, Quirks& quirks, Faults& faults) {
    const std::size_t equals = setting.find('=');
    const bool has_value = equals != std::string_view::npos;
    const Setting& found = setting_called(setting.substr(0, equals));
    if (has_value && found.unit == nullptr) {
        fail("{0} takes no value; write just {0}", found.name);
    }
    const std::string_view text = has_value ? trim(setting.substr(equals + 1)) : "";
    found.apply({quirks, faults, found.unit != nullptr ? value_of(found, text) : 0});
}

std::vector<std::string> setting_names() {
    std::vector<std::string> names;
    names.reserve(settings.size());
    for (const Setting& setting : settings) {
        names.push_back(setting.unit != nullptr
                            ? formatted("{}={}", setting.name, setting.unit->placeholder)
                            : std::string(setting.name));
    }
    return names;
}

}  // namespace epd::emulator
