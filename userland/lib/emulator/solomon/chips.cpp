// SPDX-License-Identifier: MIT
#include "emulator/facts.hpp"

#include "base/items.hpp"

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
        // UltraChip's status query, which Waveshare's 2.9" B V4 driver sends before each wait.
        with_role(Role::Nop, 0x71, "no operation"),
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
    chip.spare_rows = 1;
    return chip;
}

ChipFacts ssd1683(std::string_view name, Size ram) {
    ChipFacts chip = solomon(name, ram);
    chip.commands.push_back({0x32, "waveform", {227, 227}, {{227, 233}}});
    chip.layout = TableLayout::PackedPhases;
    return chip;
}

// We have no datasheet for the chips below. Lengths and frame times are from field drivers.

ChipFacts ssd1677() {
    ChipFacts chip = solomon("SSD1677", {960, 680});
    chip.commands = chip.commands + Commands{// Waveshare's 4.26" partial leaves the last byte out.
                                             {0x01, "driver output", {3, 3}, {{2, 3}}},
                                             {0x0c, "booster soft start", {5, 5}},
                                             {0x32, "waveform", {105, 105}, {{105, 112}}},
                                             {0x44, "RAM x window", {4, 4}},
                                             {0x4e, "RAM x counter", {2, 2}}};
    chip.layout = TableLayout::PlainTiming;
    chip.swing = 15 * 0.15;
    chip.x_in_pixels = true;
    chip.spare_rows = 8;
    return chip;
}

ChipFacts ssd1675(std::string_view name, Size ram, std::size_t table_bytes, Duration frame) {
    ChipFacts chip = solomon(name, ram);
    chip.commands = chip.commands + Commands{{0x32, "waveform", {table_bytes, table_bytes}},
                                             {0x37, "display options", {7, 7}, {{7, 10}}}};
    chip.layout = TableLayout::PlainTiming;
    chip.frame = frame;
    chip.judged_by_lane = true;
    chip.spare_rows = 1;
    return chip;
}

ChipFacts ssd1608(std::string_view name, Size ram, Duration frame) {
    ChipFacts chip = solomon(name, ram);
    std::erase_if(chip.commands, [](const Command& command) {
        return is_among(command.code, Bytes{0x18, 0x1b, 0x26, 0x31, 0x46, 0x47});
    });
    chip.commands =
        chip.commands + Commands{{0x0c, "booster soft start", {3, 3}},
                                 {0x32, "waveform", {30, 30}},
                                 with_role(Role::Burn, 0x37, "program display options")};
    chip.power_on = 73ms;
    chip.power_off = 69ms;
    chip.layout = TableLayout::PhaseNibbles;
    chip.frame = frame;
    chip.banked = true;
    chip.spare_rows = 1;
    return chip;
}

ChipFacts il3895() {
    ChipFacts chip = ssd1608("IL3895", {152, 250}, 16ms);
    chip.commands.push_back({0x32, "waveform", {29, 30}});
    chip.layout = TableLayout::PhaseBytes;
    return chip;
}

}  // namespace

std::vector<ChipFacts> solomon_chips() {
    return {ssd1680(),
            solomon("SSD1681", {200, 200}),
            ssd1683("SSD1683", {400, 300}),
            ssd1683("SSD1685", {176, 384}),
            ssd1677(),
            ssd1675("SSD1675", {160, 296}, 70, 19ms),
            ssd1675("SSD1675B", {160, 296}, 100, 21ms),
            ssd1675("SSD1619", {400, 300}, 70, 19ms),
            ssd1608("SSD1608", {240, 320}, 20'700us),
            ssd1608("IL3829", {200, 300}, 14'600us),
            il3895()};
}

}  // namespace epd::emulator
