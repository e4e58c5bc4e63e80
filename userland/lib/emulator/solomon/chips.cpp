// SPDX-License-Identifier: MIT
#include "emulator/facts.hpp"

namespace epd::emulator {
namespace {

Commands solomon_commands() {
    return {
        {0x01, "driver output", {3, 3}},
        {0x03, "gate voltage", {1, 1}},
        {0x04, "source voltages", {3, 3}},
        {0x0c, "booster soft start", {4, 4}, {{3, 5}}},
        {0x0f, "gate scan start", {2, 2}, {{1, 2}}},
        {0x10, "deep sleep", {1, 1}},
        {0x11, "data entry mode", {1, 1}},
        {0x12, "soft reset"},
        {0x14, "high voltage detection", {0, 1}},
        {0x15, "supply detection", {0, 1}},
        // Waveshare's 2.13" V4 fast init sends this one's byte as a command.
        {0x18, "temperature sensor", {1, 1}, {{0, 1}}},
        {0x1a, "write temperature", {1, 2}},
        {0x1c, "external sensor command", {3, 3}},
        {0x20, "activate"},
        {0x21, "update control 1", {1, 2}},
        {0x22, "update control 2", {1, 1}},
        {0x28, "sense VCOM"},
        {0x29, "VCOM sense time", {1, 1}},
        {0x2b, "VCOM control", {2, 2}},
        {0x2c, "VCOM", {1, 1}},
        {0x31, "load waveform from OTP"},
        // ESPHome sends an SSD1608's 30 bytes and then loads OTP over them.
        {0x32, "waveform", {153, 153}, {{30, 30}, {154, 233}}},
        {0x34, "calculate CRC"},
        {0x37, "display options", {10, 10}, {{7, 10}}},
        {0x3c, "border", {1, 1}},
        {0x3f, "waveform end option", {1, 1}},
        {0x41, "RAM to read", {1, 1}},
        {0x44, "RAM x window", {2, 2}},
        {0x45, "RAM y window", {4, 4}},
        {0x46, "fill red RAM", {1, 1}},
        {0x47, "fill black/white RAM", {1, 1}},
        {0x4e, "RAM x counter", {1, 1}, {{1, 2}}},
        {0x4f, "RAM y counter", {2, 2}, {{1, 2}}},

        // From older chips of the family. Vendors' drivers still send them.
        {0x3a, "dummy line period", {1, 1}},
        {0x3b, "gate line width", {1, 1}},
        {0x74, "analog block control", {1, 1}},
        {0x7e, "digital block control", {1, 1}},
        with_role(Role::Ram, 0x24, "write black/white RAM"),
        with_role(Role::Ram, 0x26, "write red RAM"),
        with_role(Role::Read, 0x0a, "read initial code"),
        with_role(Role::Read, 0x1b, "read temperature"),
        with_role(Role::Read, 0x27, "read RAM"),
        with_role(Role::Read, 0x2d, "read display options"),
        with_role(Role::Read, 0x2e, "read user id"),
        with_role(Role::Read, 0x35, "read CRC"),
        with_role(Role::Status, 0x2f, "status"),
        with_role(Role::Nop, 0x7f, "no operation"),
        // The SSD1608's code for it, which ESPHome and epd-waveshare send straight after 20.
        with_role(Role::Nop, 0xff, "no operation"),
        with_role(Role::Burn, 0x08, "program initial code"),
        with_role(Role::Burn, 0x09, "stage initial code"),
        with_role(Role::Burn, 0x2a, "program VCOM"),
        with_role(Role::Burn, 0x30, "program waveform"),
        with_role(Role::Burn, 0x36, "program display options"),
        with_role(Role::Burn, 0x38, "stage user id"),
        with_role(Role::Burn, 0x39, "programming voltage"),
    };
}

ChipFacts solomon(std::string_view name, Size ram) {
    return {.name = name,
            .protocol = Protocol::Solomon,
            .ram = ram,
            .commands = solomon_commands(),
            .max_write_hz = 20'000'000,
            .max_read_hz = 2'500'000,
            .power_on = 95ms,
            .power_off = 140ms,
            .layout = TableLayout::SharedTiming,
            .swing = 15 * 0.19};
}

ChipFacts ssd1680() {
    ChipFacts chip = solomon("SSD1680", {176, 296});
    chip.narrow_margin = 8;
    return chip;
}

ChipFacts ssd1683() {
    ChipFacts chip = solomon("SSD1683", {400, 300});
    chip.commands.push_back({0x32, "waveform", {227, 227}, {{227, 233}}});
    chip.layout = TableLayout::PackedPhases;
    return chip;
}

}  // namespace

std::vector<ChipFacts> solomon_chips() {
    return {ssd1680(), solomon("SSD1681", {200, 200}), ssd1683()};
}

}  // namespace epd::emulator
