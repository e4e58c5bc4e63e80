// SPDX-License-Identifier: MIT
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "panel/built_in.hpp"
#include "panel/catalog.hpp"
#include "panel/sequence.hpp"
#include "panel/vcom.hpp"
#include "support/support.hpp"

namespace epd::test {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

TEST(Catalog, LoadsEveryBuiltInPanelAndFindsItByEachOfItsNames) {
    const Catalog catalog("/nonexistent");
    std::vector<std::string> problems;
    const std::vector<Panel> panels = catalog.panels(problems);
    EXPECT_THAT(problems, IsEmpty());
    EXPECT_EQ(std::ssize(panels), std::ranges::count(built_in_files(), "panels", &BuiltIn::kind));
    for (const Panel& panel : panels) {
        for (const std::string& alias : panel.aliases) {
            EXPECT_EQ(catalog.panel(alias).id, panel.id);
        }
    }
}

TEST(Catalog, KnowsEachInkyByItsEeprom) {
    const Catalog catalog("/nonexistent");
    for (int variant = 1; variant <= 27; ++variant) {
        const std::optional<Panel> panel = catalog.inky_panel(variant);
        // Pimoroni has never used these two.
        ASSERT_EQ(panel.has_value(), variant != 9 && variant != 13) << variant;
        EXPECT_TRUE(!panel || std::ranges::count(panel->inky_variants, variant) == 1);
    }
}

TEST(Catalog, HasTheBoardsPins) {
    const Catalog catalog("/nonexistent");
    const auto pins = [&](const char* name) {
        const Wiring wiring = catalog.board(name);
        EXPECT_EQ(wiring.dc.at(0).chip, "pinctrl-rp1|pinctrl-bcm2711|pinctrl-bcm2835");
        EXPECT_FALSE(wiring.chip_select);
        EXPECT_FALSE(wiring.reset_pulse);
        EXPECT_EQ(wiring.longest_reset.value_or(0ms), wiring.power ? 2ms : 0ms);
        return fmt::format("{} {} {} {} {}", wiring.dc.at(0).line, wiring.reset.at(0).line,
                           wiring.busy.at(0).line, wiring.power.value_or(Pin{}).line,
                           wiring.eeprom);
    };
    EXPECT_EQ(pins("Waveshare"), "25 17 24 18 ");
    EXPECT_EQ(pins("inky"), "22 27 17  /dev/i2c-1");
    EXPECT_EQ(pins("adafruit-bonnet"), "22 27 17  ");
    EXPECT_EQ(pins("despi-c02"), "25 17 24  ");
    EXPECT_THAT(error_of([&] { catalog.board("wavshare"); }), HasSubstr("did you mean waveshare"));
}

TEST(Vcom, IsReadAsCablesAndVendorsWriteIt) {
    for (const char* text :
         {"-1.53", "1.53", "-1.53V", " -1,53 v ", "1530", "-1530 mV", "\u22121.53"}) {
        EXPECT_EQ(parse_vcom(text), 1530) << text;
    }
    for (const char* text :
         {"", "0", "-15.3", "153 V", "5001", "1.5 A", "--1.5", "+1.5", "nan", "1e3"}) {
        EXPECT_THAT(error_of([&] { parse_vcom(text); }), HasSubstr("is no VCOM")) << text;
    }
}

TEST(Toml, TakesAnyLetterWhereASpaceCouldStand) {
    for (const std::string letter : {"\u00E9", "\u0416", "\u3042", "\uFB50"}) {
        EXPECT_THAT(error_of([&] { TomlTable::parse("\nname" + letter + " = 1", "file", {}); }),
                    HasSubstr("file:2: not valid TOML"));
        const std::string text = "name = \"\"\"\\\n  " + letter + "\"\"\"";
        EXPECT_EQ(TomlTable::parse(text, "file", {"name"}).at("name").text(), letter);
    }
}

std::string refusal(const Chip& chip, int command, int length) {
    std::string step = fmt::format("{:02x}", command);
    for (int i = 0; i < length; ++i) {
        step += " 00";
    }
    const auto file = TomlTable::parse(fmt::format("init = ['{}']", step), "file", {"init"});
    return error_of([&] { read_sequence(file.at("init"), chip); });
}

TEST(Sequences, CannotProgramOtpOnAnyChip) {
    for (const Chip& chip : known_chips()) {
        const std::vector<int> burning =
            chip.family == Family::Ssd16xx ? std::vector{0x08, 0x09, 0x2A, 0x30, 0x36, 0x38, 0x39}
            : chip.family == Family::Colour || chip.windows == Windows::None
                ? std::vector{0x90, 0x91, 0xA0, 0xA1}
                : std::vector{0xA0, 0xA1};
        for (const int command : burning) {
            for (int length = 0; length < 11; ++length) {
                EXPECT_THAT(refusal(chip, command, length), HasSubstr("programs the OTP"));
            }
        }
    }
}

TEST(Sequences, CannotOpenTheWaveformFlash) {
    const Chip& chip = *std::ranges::find(known_chips(), "UC8159", &Chip::name);
    EXPECT_EQ(refusal(chip, 0x65, 1), "no error");
    const auto file = TomlTable::parse("init = ['65 01']", "file", {"init"});
    EXPECT_THAT(error_of([&] { read_sequence(file.at("init"), chip); }),
                HasSubstr("file:1: 65 01 would pass the commands after it to the flash"));
}

TEST(Sequences, CannotSleepRefreshOrWriteRamBehindTheDriversBack) {
    for (const Chip& chip : known_chips()) {
        const std::vector<int> own = chip.family == Family::Ssd16xx
                                         ? std::vector{0x10, 0x11, 0x12, 0x20, 0x24, 0x26, 0x44}
                                         : std::vector{0x02, 0x07, 0x10, 0x12, 0x17, 0x92};
        for (const int command : own) {
            EXPECT_THAT(refusal(chip, command, 0), HasSubstr("the driver"));
        }
    }
}

}  // namespace
}  // namespace epd::test
