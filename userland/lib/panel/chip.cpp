// SPDX-License-Identifier: MIT
#include "panel/chip.hpp"

#include <array>

namespace epd {
namespace {

// What is not listed is either the driver's own (RAM, windows, the refresh, sleep) or never safe.

constexpr auto solomon_registers = std::to_array<Register>({
    {0x01, 3, 3},    // Gates
    {0x03, 1, 1},    // Gate voltage
    {0x04, 3, 3},    // Source voltages
    {0x0C, 4, 4},    // Booster
    {0x18, 1, 1},    // Sensor
    {0x1A, 1, 2},    // Forced temperature
    {0x20, 0, 0},    // Activate
    {0x21, 1, 2},    // RAM options
    {0x22, 1, 1},    // Stages
    {0x2B, 2, 2},    // VCOM control
    {0x2C, 1, 1},    // VCOM
    {0x37, 10, 10},  // Display options
    {0x3A, 1, 1},    // Dummy lines
    {0x3B, 1, 1},    // Line width
    {0x3C, 1, 1},    // Border
    {0x3F, 1, 1},    // End option
    {0x74, 1, 1},    // Analog block
    {0x7E, 1, 1},    // Digital block
});

constexpr auto ultrachip_registers = std::to_array<Register>({
    {0x00, 1, 2},  // Panel setting
    {0x01, 4, 5},  // Voltages
    {0x03, 1, 1},  // Power-off order
    {0x04, 0, 0},  // Power on
    {0x06, 3, 4},  // Booster
    {0x15, 1, 1},  // Dual SPI
    {0x2A, 2, 2},  // Waveform options
    {0x30, 1, 1},  // Frame rate
    {0x41, 1, 1},  // Sensor
    {0x50, 1, 2},  // Border and polarity
    {0x52, 1, 1},  // End voltage
    {0x60, 1, 1},  // Gate and source timing
    {0x61, 3, 4},  // Resolution
    {0x65, 3, 4},  // First gate and source
    {0x82, 1, 1},  // VCOM
    {0xE0, 1, 1},  // Cascade
    {0xE3, 1, 1},  // Power saving
    {0xE5, 1, 1},  // Forced temperature
});

constexpr auto colour_registers = std::to_array<Register>({
    {0x00, 1, 2},  // Panel setting
    {0x01, 1, 6},  // Voltages
    {0x03, 1, 4},  // Power-off order
    {0x04, 0, 0},  // Power on
    {0x05, 4, 4},  // Booster 1
    {0x06, 3, 4},  // Booster 2
    {0x08, 4, 4},  // Booster 3
    {0x13, 1, 2},  // Image process
    {0x30, 1, 1},  // Frame rate
    {0x41, 1, 1},  // Sensor
    {0x50, 1, 1},  // Border and polarity
    {0x60, 1, 2},  // Gate and source timing
    {0x61, 4, 4},  // Resolution
    {0x65, 1, 1},  // Flash access
    {0x82, 1, 1},  // VCOM
    {0x84, 1, 1},  // VCOM timing
    {0x86, 1, 1},  // AGID
    {0xAA, 6, 6},  // Header
    {0xE0, 1, 1},  // Cascade
    {0xE3, 1, 1},  // Power saving
    {0xE5, 1, 1},  // Forced temperature, UC8159
    {0xE6, 1, 1},  // Forced temperature, 7.3 inch
});

// The clocks are from the datasheets of the SSD1680, SSD1681, UC8151 and UC8159 panels. The other
// chips are held to those of their family.

constexpr Chip solomon(std::string_view name, Size ram) {
    return {.name = name,
            .family = Family::Ssd16xx,
            .ram = ram,
            .max_write_hz = 20'000'000,
            .max_read_hz = 2'500'000,
            .power_on = 95ms,
            .power_off = 140ms,
            .layout = layout_of(name),
            .registers = solomon_registers};
}

constexpr Chip ultrachip(std::string_view name, Size ram) {
    return {.name = name,
            .family = Family::Uc81xx,
            .ram = ram,
            .max_write_hz = 10'000'000,
            .max_read_hz = 6'600'000,
            .power_on = 55ms,
            .power_off = 20ms,
            // A window's end must lie past its start, in banks of eight and in rows.
            .min_window = {16, 2},
            .window_x_bytes = 2,
            .needs_status_query = true,
            .layout = layout_of(name),
            .registers = ultrachip_registers};
}

constexpr Chip uc8151() {
    Chip chip = ultrachip("UC8151", {160, 296});
    chip.window_x_bytes = 1;
    chip.refreshes_window = true;
    chip.highest_source_code = 0x2B;
    return chip;
}

constexpr Chip uc8176() {
    Chip chip = ultrachip("UC8176", {400, 300});
    chip.border_waveform = true;
    return chip;
}

constexpr Chip uc8179() {
    Chip chip = ultrachip("UC8179", {800, 600});
    chip.power_on = 134ms;
    chip.power_off = 40ms;
    chip.copies_on_request = true;
    chip.frame_rates = FrameRates::Table;
    chip.vcom_table_bytes = 42;
    return chip;
}

constexpr Chip colour(std::string_view name, Size ram) {
    return {.name = name,
            .family = Family::Colour,
            .ram = ram,
            .max_write_hz = 10'000'000,
            .max_read_hz = 6'600'000,
            .power_on = 96ms,
            .power_off = 60ms,
            // Pimoroni's drivers give this wait a short limit on all three, and go on.
            .busy_after_power_off = true,
            .registers = colour_registers};
}

constexpr Chip uc8159() {
    return colour("UC8159", {640, 480});
}

constexpr Chip seven_inch(std::string_view name) {
    Chip chip = colour(name, {800, 480});
    chip.commands_take_zero = true;
    return chip;
}

constexpr std::array chips = {solomon("SSD1680", {176, 296}),
                              solomon("SSD1681", {200, 200}),
                              solomon("SSD1683", {400, 300}),
                              uc8151(),
                              uc8176(),
                              uc8179(),
                              uc8159(),
                              seven_inch("AC073TC1"),
                              seven_inch("E673")};

}  // namespace

std::span<const Chip> known_chips() {
    return chips;
}

}  // namespace epd
