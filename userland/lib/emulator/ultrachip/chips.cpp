// SPDX-License-Identifier: MIT
#include "emulator/facts.hpp"

namespace epd::emulator {
namespace {

Commands ultrachip_commands() {
    return {
        // ESPHome sends it with no byte before it puts the 4.2" panel to sleep.
        {0x00, "panel setting", {1, 2}, {{0, 0}}},
        {0x01, "power setting", {4, 5}, {{2, 5}}},
        {0x02, "power off"},
        {0x03, "power off sequence", {1, 1}},
        {0x04, "power on"},
        {0x05, "power on measure"},
        {0x06, "booster soft start", {3, 3}},
        {0x07, "deep sleep", {1, 1}},
        {0x11, "data stop", {}, {}, Role::Read},
        {0x12, "refresh", {}, {{0, 1}}},
        {0x30, "frame rate", {1, 1}},
        // GxEPD2's 5.65" driver writes a byte here that was meant for 41.
        {0x40, "read temperature", {}, {{0, 1}}, Role::Read},
        {0x41, "temperature sensor", {1, 1}},
        {0x42, "write external sensor", {3, 3}},
        {0x50, "VCOM and data interval", {1, 1}},
        {0x60, "gate and source timing", {1, 1}},
        {0x61, "resolution", {4, 4}},
        {0x65, "first gate and source", {1, 4}},
        {0x80, "measure VCOM", {1, 1}},
        // Adafruit's power-down sends it with no byte.
        {0x82, "VCOM", {1, 1}, {{0, 1}}},
        {0xe0, "cascade setting", {1, 1}},
        {0xe3, "power saving", {1, 1}},
        {0xe5, "force temperature", {1, 1}},
        with_role(Role::Ram, 0x10, "write first plane"),
        with_role(Role::Read, 0x43, "read external sensor"),
        with_role(Role::Read, 0x51, "read low power flag"),
        with_role(Role::Read, 0x70, "read revision"),
        with_role(Role::Read, 0x81, "read VCOM"),
        with_role(Role::Read, 0xa2, "read OTP"),
        with_role(Role::Status, 0x71, "status"),
        with_role(Role::Burn, 0xa0, "program mode"),
        with_role(Role::Burn, 0xa1, "program OTP"),
    };
}

Commands two_plane_commands(std::size_t vcom_bytes, std::size_t source_bytes) {
    // Drivers send from six groups to ten, whatever the chip has.
    const std::vector<Length> any_table = {{36, 60}};
    return ultrachip_commands() +
           Commands{
               with_role(Role::Ram, 0x13, "write second plane"),
               {0x20, "VCOM waveform", {42, vcom_bytes}, any_table},
               {0x21, "white to white waveform", {42, 42}, any_table},
               {0x22, "black to white waveform", {42, source_bytes}, any_table},
               {0x23, "white to black waveform", {42, source_bytes}, any_table},
               {0x24, "black to black waveform", {42, source_bytes}, any_table},
               {0x25, "border waveform", {42, 42}, any_table},
               {0x2a, "waveform option", {2, 2}, {{1, 5}}},
               {0x90, "window", {9, 9}},
               {0x91, "enter window mode"},
               {0x92, "leave window mode"},
           };
}

Commands colour_commands() {
    return ultrachip_commands() + Commands{
                                      {0x02, "power off", {0, 1}},
                                      {0x12, "refresh", {0, 1}},
                                      {0x13, "image process", {1, 2}},
                                  };
}

ChipFacts ultrachip(std::string_view name, Size ram) {
    return {.name = name,
            .protocol = Protocol::UltraChip,
            .ram = ram,
            .commands = two_plane_commands(44, 42),
            .power_on = 55ms,
            .power_off = 20ms,
            .swing = 11 * 0.13,
            // Pimoroni's Pico driver sends a whole frame straight after 04.
            .listens_while_powering_on = true};
}

ChipFacts uc8151() {
    ChipFacts chip = ultrachip("UC8151", {160, 296});
    chip.commands =
        chip.commands + Commands{{0x61, "resolution", {3, 3}}, {0x90, "window", {7, 7}}};
    chip.presets = {{96, 230}, {96, 252}, {128, 296}, {160, 296}};
    chip.x_bytes = 1;
    chip.window_must_span = true;
    return chip;
}

ChipFacts uc8176() {
    ChipFacts chip = ultrachip("UC8176", {400, 300});
    chip.presets = {{400, 300}, {320, 300}, {320, 240}, {200, 300}};
    return chip;
}

ChipFacts uc8179() {
    ChipFacts chip = ultrachip("UC8179", {800, 600});
    chip.commands = two_plane_commands(60, 60) + Commands{
                                                     {0x06, "booster soft start", {4, 4}, {{3, 4}}},
                                                     {0x15, "dual SPI", {1, 1}},
                                                     {0x2b, "black/white waveform option", {3, 3}},
                                                     {0x50, "VCOM and data interval", {1, 2}},
                                                     {0x52, "end voltage", {1, 1}},
                                                 };
    chip.swing = 15 * 0.13;
    chip.long_data_interval = true;
    chip.frame_rates = {5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 130, 150, 200};
    chip.max_source_volts = 15;
    chip.forced_modes = {{0x5a, Mode::Fast}, {0x5f, Mode::Gray}, {0x6e, Mode::Partial}};
    return chip;
}

ChipFacts seven_colour(std::string_view name, Size ram) {
    return {.name = name,
            .protocol = Protocol::UltraChipColour,
            .ram = ram,
            .commands = colour_commands(),
            .power_on = 96ms,
            .power_off = 60ms,
            .codes = {Ink::Black, Ink::White, Ink::Green, Ink::Blue, Ink::Red, Ink::Yellow,
                      Ink::Orange, Ink::White}};
}

ChipFacts uc8159() {
    ChipFacts chip = seven_colour("UC8159", {640, 480});
    chip.commands.push_back({0x65, "flash access", {1, 1}});
    chip.has_flash = true;
    chip.panel_setting = 0xc7;
    chip.presets = {{640, 480}, {600, 450}, {640, 448}, {600, 448}};
    return chip;
}

/// No datasheet is public for the 7.3" controllers; the lengths are those of the vendors' drivers.
ChipFacts seven_inch(std::string_view name) {
    ChipFacts chip = seven_colour(name, {800, 480});
    chip.commands = chip.commands +
                    Commands{
                        {0x01, "power setting", {1, 6}},
                        {0x03, "power off sequence", {4, 4}},
                        {0x05, "booster soft start 1", {4, 4}},
                        {0x06, "booster soft start 2", {4, 4}},
                        {0x08, "booster soft start 3", {4, 4}},
                        {0x60, "gate and source timing", {2, 2}},
                        {0x84, "VCOM timing", {1, 1}},
                        {0x86, "AGID", {1, 1}},
                        {0xaa, "command header", {6, 6}},
                        {0xe6, "force temperature", {1, 1}},
                        // As in the sample code for the four-ink chips that share these registers.
                        with_role(Role::Burn, 0x90, "program mode"),
                        with_role(Role::Burn, 0x91, "program OTP"),
                    };
    return chip;
}

ChipFacts e673() {
    ChipFacts chip = seven_inch("E673");
    // As GxEPD2's driver for the GDEP073E01 uses it.
    chip.commands.push_back({0x83, "window", {9, 9}});
    chip.window_command = 0x83;
    chip.window_bank = 2;
    chip.window_ends_past_last_row = true;
    chip.codes = {Ink::Black, Ink::White, Ink::Yellow, Ink::Red, {}, Ink::Blue, Ink::Green, {}};
    return chip;
}

}  // namespace

std::vector<ChipFacts> ultrachip_chips() {
    return {uc8151(), uc8176(), uc8179(), uc8159(), seven_inch("AC073TC1"), e673()};
}

}  // namespace epd::emulator
