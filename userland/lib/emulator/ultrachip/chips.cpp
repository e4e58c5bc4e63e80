// SPDX-License-Identifier: MIT
#include "emulator/facts.hpp"

#include "base/items.hpp"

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
            .may_need_status = true,
            // Pimoroni's Pico driver sends a whole frame straight after 04.
            .listens_while_powering_on = true};
}

ChipFacts with_one_byte_x(ChipFacts chip) {
    chip.commands =
        chip.commands + Commands{{0x61, "resolution", {3, 3}}, {0x90, "window", {7, 7}}};
    chip.x_bytes = 1;
    return chip;
}

ChipFacts uc8151() {
    ChipFacts chip = with_one_byte_x(ultrachip("UC8151", {160, 296}));
    chip.presets = {{96, 230}, {96, 252}, {128, 296}, {160, 296}};
    chip.window_must_span = true;
    return chip;
}

ChipFacts uc8176() {
    ChipFacts chip = ultrachip("UC8176", {400, 300});
    chip.presets = {{400, 300}, {320, 300}, {320, 240}, {200, 300}};
    return chip;
}

ChipFacts uc8179(std::string_view name, Size ram) {
    ChipFacts chip = ultrachip(name, ram);
    chip.commands = two_plane_commands(60, 60) + Commands{
                                                     {0x06, "booster soft start", {4, 4}, {{3, 4}}},
                                                     {0x15, "dual SPI", {1, 1}},
                                                     {0x2b, "black/white waveform option", {3, 3}},
                                                     {0x50, "VCOM and data interval", {1, 2}},
                                                     {0x52, "end voltage", {1, 1}},
                                                 };
    chip.swing = 15 * 0.13;
    chip.long_data_interval = true;
    chip.can_ignore_old_plane = true;
    chip.frame_rates = {5, 10, 15, 20, 30, 40, 50, 60, 70, 80, 90, 100, 110, 130, 150, 200};
    chip.max_source_volts = 15;
    chip.forced_modes = {{0x5a, Mode::Fast}, {0x5f, Mode::Gray}, {0x6e, Mode::Partial}};
    return chip;
}

// We have no datasheet for the two-plane chips below. The lengths are those of field drivers.

ChipFacts uc8171() {
    ChipFacts chip = with_one_byte_x(uc8179("UC8171", {240, 416}));
    chip.commands.push_back({0x06, "booster soft start", {3, 3}});
    chip.forced_modes.clear();
    return chip;
}

ChipFacts with_packed_groups(std::string_view name, Size ram) {
    ChipFacts chip = ultrachip(name, ram);
    for (Command& command : chip.commands) {
        if (command.code >= 0x20 && command.code <= 0x24) {
            command.length = {42, command.code == 0x21 ? 42U : 56U};
        }
    }
    chip.layout = TableLayout::PackedGroups;
    chip.frame = 20ms;
    chip.max_source_volts = 15;
    chip.may_need_status = false;
    return chip;
}

ChipFacts uc8253() {
    ChipFacts chip = with_one_byte_x(with_packed_groups("UC8253", {240, 480}));
    chip.commands.push_back({0x17, "power on, refresh and power off", {1, 1}});
    chip.can_ignore_old_plane = true;
    chip.planes_alternate = true;
    chip.forced_modes = {{0x5a, Mode::Fast}, {0x6e, Mode::Partial}, {0x79, Mode::Partial}};
    return chip;
}

Commands undocumented(std::initializer_list<std::uint8_t> codes, Length length = {1, 1}) {
    Commands commands;
    for (const std::uint8_t code : codes) {
        commands.push_back({code, "undocumented", length});
    }
    return commands;
}

ChipFacts jd79653a() {
    ChipFacts chip = with_one_byte_x(with_packed_groups("JD79653A", {200, 200}));
    chip.commands = chip.commands + undocumented({0x4d, 0xaa, 0xb6, 0xe9, 0xf3});
    // GxEPD2 refreshes again from a plane 13 that it has not written since.
    chip.may_swap_planes = false;
    return chip;
}

void remove_commands(ChipFacts& chip, const Bytes& codes) {
    std::erase_if(chip.commands,
                  [&](const Command& command) { return is_among(command.code, codes); });
}

ChipFacts uc8175() {
    ChipFacts chip = ultrachip("UC8175", {80, 160});
    remove_commands(chip, {0x20, 0x21, 0x22, 0x25});
    chip.commands = chip.commands + undocumented({0xd2}) +
                    Commands{{0x06, "booster soft start", {1, 1}},
                             {0x61, "resolution", {2, 2}},
                             {0x90, "window", {5, 5}}};
    chip.layout = TableLayout::TwoTables;
    chip.x_bytes = chip.y_bytes = 1;
    return chip;
}

ChipFacts il91874() {
    ChipFacts chip = ultrachip("IL91874", {176, 264});
    remove_commands(chip, {0x90, 0x91, 0x92});
    chip.commands = chip.commands + undocumented({0xf8}, {2, 2}) +
                    Commands{with_role(Role::Ram, 0x14, "write part of first plane"),
                             with_role(Role::Ram, 0x15, "write part of second plane"),
                             with_forms(0x16, "refresh a part", {1, 8})};
    chip.layout = TableLayout::LateVcomGroups;
    chip.judged_by_lane = true;
    chip.may_need_status = false;
    return chip;
}

ChipFacts il0376f() {
    ChipFacts chip = with_one_byte_x(ultrachip("IL0376F", {200, 200}));
    remove_commands(chip, {0x90, 0x91, 0x92});
    for (std::uint8_t code = 0x20; code <= 0x27; ++code) {
        chip.commands.push_back({code, "waveform", {15, 15}});
    }
    chip.layout = TableLayout::TwoStages;
    chip.pixel_bits = 2;
    chip.judged_by_lane = true;
    chip.may_need_status = false;
    chip.stays_busy_when_off = true;
    return chip;
}

/// As in the sample code for Fitipower's four-ink chips.
Commands four_ink_burners() {
    return {with_role(Role::Burn, 0x90, "program mode"),
            with_role(Role::Burn, 0x91, "program OTP")};
}

ChipFacts fitipower() {
    ChipFacts chip = ultrachip("Fitipower", {768, 480});
    remove_commands(chip, {0x92});
    chip.commands = chip.commands + undocumented({0xf8}, {2, 2}) + four_ink_burners();
    return chip;
}

ChipFacts jd79686() {
    ChipFacts chip = ultrachip("JD79686", {680, 480});
    remove_commands(chip, {0x92});
    chip.commands = chip.commands + undocumented({0x4d, 0xa6, 0xae, 0xb4, 0xb6, 0xb7, 0xe8, 0xf7}) +
                    four_ink_burners() +
                    Commands{{0x06, "booster soft start", {6, 6}}, {0x62, "origin", {4, 4}}};
    chip.may_need_status = false;
    chip.window_by_origin = true;
    chip.forced_modes = {{0x64, Mode::Partial}};
    return chip;
}

ChipFacts seven_colour(std::string_view name, Size ram) {
    return {.name = name,
            .protocol = Protocol::UltraChipColour,
            .ram = ram,
            .commands = colour_commands(),
            .power_on = 96ms,
            .power_off = 60ms,
            .pixel_bits = 4,
            .codes = {Ink::Black, Ink::White, Ink::Green, Ink::Blue, Ink::Red, Ink::Yellow,
                      Ink::Orange, Ink::White}};
}

ChipFacts uc8159() {
    ChipFacts chip = seven_colour("UC8159", {640, 480});
    // Drivers for mono and red glass send the shorter 01, and the window.
    chip.commands = chip.commands + Commands{{0x01, "power setting", {2, 5}},
                                             {0x65, "flash access", {1, 1}},
                                             {0x90, "window", {9, 9}},
                                             {0x91, "enter window mode"},
                                             {0x92, "leave window mode"},
                                             // Waveshare's 5.83" B driver sends its byte twice.
                                             {0xe5, "force temperature", {1, 1}, {{2, 2}}}};
    chip.has_flash = true;
    chip.panel_setting = 0xc7;
    chip.presets = {{640, 480}, {600, 450}, {640, 448}, {600, 448}};
    return chip;
}

/// No datasheet is public for the 7.3" controllers; the lengths are those of the vendors' drivers.
ChipFacts seven_inch(std::string_view name, Size ram = {800, 480}) {
    ChipFacts chip = seven_colour(name, ram);
    chip.commands = chip.commands + four_ink_burners() +
                    Commands{
                        {0x01, "power setting", {1, 6}},
                        {0x03, "power off sequence", {4, 4}},
                        {0x05, "booster soft start 1", {4, 4}},
                        {0x06, "booster soft start 2", {4, 4}},
                        {0x08, "booster soft start 3", {4, 4}},
                        {0x60, "gate and source timing", {2, 2}},
                        // As GxEPD2's drivers for the GDEP073E01 and GDEY073D46 use it.
                        {0x83, "window", {9, 9}},
                        {0x84, "VCOM timing", {1, 1}},
                        {0x86, "AGID", {1, 1}},
                        {0xaa, "command header", {6, 6}},
                        {0xe6, "force temperature", {1, 1}},
                    };
    chip.window_command = 0x83;
    chip.window_bank = 2;
    chip.window_ends_past_last_row = true;
    return chip;
}

ChipFacts spectra(std::string_view name, Size ram) {
    ChipFacts chip = seven_inch(name, ram);
    chip.codes = {Ink::Black, Ink::White, Ink::Yellow, Ink::Red, {}, Ink::Blue, Ink::Green, {}};
    return chip;
}

ChipFacts el133uf1() {
    ChipFacts chip = spectra("EL133UF1", {600, 1600});
    chip.commands =
        chip.commands + undocumented({0xb0, 0xb1, 0xb6, 0xb7}) +
        undocumented({0x74, 0xa4}, {9, 9}) + undocumented({0xa5}, {3, 3}) +
        undocumented({0xf0}, {6, 6}) +
        Commands{{0x05, "booster soft start 1", {2, 2}}, {0x06, "booster soft start 2", {2, 2}}};
    chip.folds_rows = true;
    chip.framed_by_select = true;
    return chip;
}

ChipFacts four_ink() {
    ChipFacts chip = seven_inch("four-ink", {960, 680});
    chip.commands = chip.commands + undocumented({0x4d, 0x68, 0xa8, 0xae, 0xb0, 0xb4, 0xb5, 0xb6,
                                                  0xbd, 0xbe, 0xc3, 0xc9, 0xda, 0xdc, 0xdd, 0xde,
                                                  0xe7, 0xe8, 0xe9, 0xf6, 0xfd, 0xff}) +
                    undocumented({0x62, 0x66, 0xef, 0xf0}, {1, 8}) +
                    Commands{{0x03, "power off sequence", {1, 4}},
                             {0x06, "booster soft start", {3, 7}},
                             with_forms(0x61, "resolution", {3, 4}),
                             {0xa5, "load waveform", {0, 1}}};
    chip.power_on = 157ms;
    chip.power_off = 81ms;
    chip.pixel_bits = 2;
    chip.window_bank = 4;
    chip.window_ends_past_last_row = false;
    chip.codes = {Ink::Black, Ink::White, Ink::Yellow, Ink::Red};
    return chip;
}

}  // namespace

std::vector<ChipFacts> ultrachip_chips() {
    std::vector chips = {uc8151(),
                         uc8176(),
                         uc8179("UC8179", {800, 600}),
                         uc8171(),
                         uc8253(),
                         with_packed_groups("UC8276C", {400, 300}),
                         jd79653a(),
                         uc8175(),
                         il91874(),
                         il0376f(),
                         fitipower(),
                         jd79686(),
                         uc8159(),
                         seven_inch("AC073TC1"),
                         spectra("E673", {800, 480}),
                         spectra("E640", {400, 600}),
                         el133uf1(),
                         four_ink()};
    // They have one protocol. RAM is taken to be that of the largest glass.
    for (const auto& [name, ram] :
         {std::pair("JD79660", Size{200, 200}), std::pair("JD79661", Size{128, 250}),
          std::pair("JD79665", Size{800, 480}), std::pair("JD79667", Size{184, 384}),
          std::pair("JD79668", Size{400, 300}), std::pair("HX8717", Size{400, 300}),
          std::pair("SSD2677", Size{960, 680})}) {
        ChipFacts& chip = chips.emplace_back(chips.back());
        chip.name = name;
        chip.ram = ram;
    }
    return chips;
}

}  // namespace epd::emulator
