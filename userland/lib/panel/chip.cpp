// SPDX-License-Identifier: MIT
#include "panel/chip.hpp"

#include <array>

#include "base/items.hpp"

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

// We have no datasheet for the chips below. The lengths are those that field drivers send.

constexpr auto ssd1608_registers = std::to_array<Register>({
    {0x01, 3, 3},  // Gates
    {0x0C, 3, 3},  // Booster
    {0x2C, 1, 1},  // VCOM
    {0x3A, 1, 1},  // Dummy lines
    {0x3B, 1, 1},  // Line width
    {0x3C, 1, 1},  // Border
});

constexpr auto ssd1675_registers = std::to_array<Register>({
    {0x37, 7, 7},  // Display options
});

constexpr auto ssd1677_registers = std::to_array<Register>({
    {0x0C, 5, 5},  // Booster
});

constexpr auto uc8175_registers = std::to_array<Register>({
    {0x06, 1, 1},  // Booster
    {0x61, 2, 2},  // Resolution
    {0xD2, 1, 1},  // Undocumented
});

/// All undocumented.
constexpr auto jd79653a_registers = std::to_array<Register>({
    {0x4D, 1, 1},
    {0xAA, 1, 1},
    {0xB6, 1, 1},
    {0xE9, 1, 1},
    {0xF3, 1, 1},
});

constexpr auto il91874_registers = std::to_array<Register>({
    {0x16, 1, 1},  // No window
    {0xF8, 2, 2},  // A private register, and its value
});

constexpr auto fitipower_registers = std::to_array<Register>({
    {0xF8, 2, 2},  // A private register, and its value
});

/// All but 06 and 62 are undocumented.
constexpr auto jd79686_registers = std::to_array<Register>({
    {0x06, 6, 6},
    {0x4D, 1, 1},
    {0x62, 4, 4},
    {0xA6, 1, 1},
    {0xAE, 1, 1},
    {0xB4, 1, 1},
    {0xB6, 1, 1},
    {0xB7, 1, 1},
    {0xE8, 1, 1},
    {0xF7, 1, 1},
});

/// All set up its supplies, in ways that are not published.
constexpr auto el133uf1_registers = std::to_array<Register>({
    {0x05, 2, 2},
    {0x06, 2, 2},
    {0x74, 9, 9},
    {0xA4, 9, 9},
    {0xA5, 3, 3},
    {0xB0, 1, 1},
    {0xB1, 1, 1},
    {0xB6, 1, 1},
    {0xB7, 1, 1},
    {0xF0, 6, 6},
});

/// Mostly undocumented. A5 loads the waveform for the temperature that E6 forces.
constexpr auto four_ink_registers = std::to_array<Register>({
    {0x03, 1, 4}, {0x06, 3, 7}, {0x4D, 1, 1}, {0x61, 3, 4}, {0x62, 8, 8}, {0x65, 4, 4},
    {0x66, 2, 6}, {0x68, 1, 1}, {0xA5, 0, 1}, {0xA8, 1, 1}, {0xAE, 1, 1}, {0xB0, 1, 1},
    {0xB4, 1, 1}, {0xB5, 1, 1}, {0xB6, 1, 1}, {0xBD, 1, 1}, {0xBE, 1, 1}, {0xC3, 1, 1},
    {0xC9, 1, 1}, {0xDA, 1, 1}, {0xDC, 1, 1}, {0xDD, 1, 1}, {0xDE, 1, 1}, {0xE7, 1, 1},
    {0xE8, 1, 1}, {0xE9, 1, 1}, {0xEF, 1, 6}, {0xF0, 5, 5}, {0xF6, 1, 1}, {0xFD, 1, 1},
    {0xFF, 1, 1},
});

// The clocks are from the datasheets of the SSD1680, SSD1681, UC8151 and UC8159 panels. The other
// chips are held to those of their family. Without a datasheet, RAM is at least the largest glass.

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

constexpr Chip ssd1675(std::string_view name, Size ram) {
    Chip chip = solomon(name, ram);
    chip.power_off_stages = 0xC3;
    chip.known_voltages = false;
    chip.own_registers = ssd1675_registers;
    return chip;
}

constexpr Chip ssd1677() {
    Chip chip = solomon("SSD1677", {960, 680});
    chip.window_x_bytes = 2;
    chip.own_registers = ssd1677_registers;
    return chip;
}

constexpr Chip ssd1608(std::string_view name, Size ram) {
    Chip chip = solomon(name, ram);
    chip.power_on = 73ms;
    chip.power_off = 69ms;
    chip.forerunner = true;
    chip.power_off_stages = 0xC3;
    chip.known_voltages = false;
    chip.registers = ssd1608_registers;
    return chip;
}

constexpr Chip il3895() {
    Chip chip = ssd1608("IL3895", {152, 250});
    chip.whole_frames = true;
    return chip;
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
            .window_x_bytes = ram.width <= 256 ? 1 : 2,
            .needs_status_query = true,
            .layout = layout_of(name),
            .registers = ultrachip_registers};
}

constexpr Chip uc8151() {
    Chip chip = ultrachip("UC8151", {160, 296});
    chip.refreshes_window = true;
    chip.highest_source_code = 0x2B;
    return chip;
}

constexpr Chip uc8176() {
    Chip chip = ultrachip("UC8176", {400, 300});
    chip.border_waveform = true;
    return chip;
}

constexpr Chip uc8179(std::string_view name, Size ram) {
    Chip chip = ultrachip(name, ram);
    chip.power_on = 134ms;
    chip.power_off = 40ms;
    chip.copies_on_request = true;
    chip.frame_rates = FrameRates::Table;
    chip.table_bytes = {42};
    chip.border_waveform = true;
    return chip;
}

/// No field driver sends these the status query.
constexpr Chip ultrachip_kin(std::string_view name, Size ram, std::span<const Register> own = {}) {
    Chip chip = ultrachip(name, ram);
    chip.needs_status_query = false;
    chip.own_registers = own;
    return chip;
}

constexpr Chip uc8253() {
    Chip chip = ultrachip_kin("UC8253", {240, 480});
    chip.power_on = 45ms;
    chip.power_off = 40ms;
    chip.refreshes_window = true;
    chip.frame_rates = FrameRates::Unknown;
    chip.table_bytes = {56, 42, 56, 42, 42};
    return chip;
}

constexpr Chip uc8276c() {
    Chip chip = ultrachip_kin("UC8276C", {400, 300});
    chip.power_on = 46ms;
    chip.power_off = 40ms;
    chip.frame_rates = FrameRates::Unknown;
    return chip;
}

constexpr Chip jd79653a() {
    Chip chip = ultrachip_kin("JD79653A", {200, 200}, jd79653a_registers);
    chip.power_on = 206ms;
    chip.power_off = 62ms;
    chip.repeats_last_partial = true;
    return chip;
}

constexpr Chip uc8175() {
    Chip chip = ultrachip("UC8175", {80, 160});
    chip.power_on = 210ms;
    chip.power_off = 202ms;
    chip.window_y_bytes = 1;
    chip.frame_rates = FrameRates::Steps;
    chip.own_registers = uc8175_registers;
    return chip;
}

constexpr Chip il91874() {
    Chip chip = ultrachip_kin("IL91874", {176, 264}, il91874_registers);
    chip.power_on = 99ms;
    chip.power_off = 28ms;
    chip.windows = Windows::Headed;
    chip.refreshes_window = true;
    chip.bytewise = true;
    chip.border_waveform = true;
    return chip;
}

constexpr Chip il0376f() {
    Chip chip = ultrachip_kin("IL0376F", {200, 200});
    chip.power_on = 10ms;
    chip.power_off = 10ms;
    chip.windows = Windows::None;
    chip.pixel_bits = 2;
    chip.only_registers = true;
    chip.busy_after_power_off = true;
    return chip;
}

constexpr Chip fitipower() {
    Chip chip = ultrachip("Fitipower", {768, 480});
    chip.windows = Windows::None;
    chip.own_registers = fitipower_registers;
    return chip;
}

constexpr Chip jd79686() {
    Chip chip = ultrachip_kin("JD79686", {680, 480}, jd79686_registers);
    chip.windows = Windows::None;
    chip.whole_frames = true;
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
            .pixel_bits = 4,
            // Pimoroni's drivers give this wait a short limit on the seven-colour chips, and go on.
            .busy_after_power_off = true,
            .registers = colour_registers};
}

constexpr Chip seven_inch(std::string_view name, Size ram = {800, 480}) {
    Chip chip = colour(name, ram);
    chip.commands_take_zero = true;
    return chip;
}

constexpr Chip four_ink(std::string_view name, Size ram) {
    Chip chip = seven_inch(name, ram);
    chip.power_on = 157ms;
    chip.power_off = 81ms;
    chip.pixel_bits = 2;
    chip.busy_after_power_off = false;
    chip.own_registers = four_ink_registers;
    return chip;
}

constexpr Chip el133uf1() {
    Chip chip = seven_inch("EL133UF1", {600, 1600});
    chip.holds_select = true;
    chip.own_registers = el133uf1_registers;
    return chip;
}

/// GregDMeyer/IT8951 quotes the limit from the datasheet. An owner's reads failed at 18.75 MHz, and
/// worked at Waveshare's clock. GxEPD2 measures the start.
constexpr Chip it8951() {
    return {.name = "IT8951",
            .family = Family::It8951,
            .ram = {2048, 2048},
            .max_write_hz = 24'000'000,
            .max_read_hz = 12'500'000,
            .boot = 1700ms,
            .pixel_bits = 4};
}

constexpr std::array every_chip = {
    solomon("SSD1680", {176, 296}), solomon("SSD1681", {200, 200}), solomon("SSD1683", {400, 300}),
    solomon("SSD1685", {176, 384}), ssd1677(), ssd1675("SSD1675", {160, 296}),
    ssd1675("SSD1675B", {160, 296}), ssd1675("SSD1619", {400, 300}), ssd1608("SSD1608", {240, 320}),
    ssd1608("IL3829", {200, 300}), il3895(), uc8151(), uc8176(), uc8179("UC8179", {800, 600}),
    uc8179("UC8171", {240, 416}), uc8253(), uc8276c(), jd79653a(), uc8175(), il91874(), il0376f(),
    fitipower(), jd79686(), colour("UC8159", {640, 480}), seven_inch("AC073TC1"),
    seven_inch("E673"), seven_inch("E640", {400, 600}), el133uf1(), it8951(),
    four_ink("JD79660", {200, 200}), four_ink("JD79661", {128, 250}),
    four_ink("JD79665", {800, 480}), four_ink("JD79667", {184, 384}),
    four_ink("JD79668", {400, 300}), four_ink("HX8717", {400, 300}),
    four_ink("SSD2677", {960, 680}),
    // For those whose maker names no chip.
    four_ink("four-ink", {960, 680})};

}  // namespace

const Register* Chip::find(std::uint8_t command) const {
    for (const auto list : {own_registers, registers}) {
        if (const Register* found = find_by(list, &Register::command, command)) {
            return found;
        }
    }
    return nullptr;
}

std::span<const Chip> known_chips() {
    return every_chip;
}

}  // namespace epd
