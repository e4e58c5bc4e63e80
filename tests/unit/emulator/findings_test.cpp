// SPDX-License-Identifier: MIT
// Each violation and warning, from the least traffic that earns it.
#include <fmt/core.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/error.hpp"
#include "desk.hpp"

namespace epd::test {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

struct Finding {
    std::string chip;
    std::string script;
    std::string text;
};

const std::string ssd_frame = ssd_init + "24 ff*4; 26 ff*4;";
const std::string uc_frame = uc_init + "10 ff*4; 13 ff*4;";

TEST(Findings, ARightSequenceHasNone) {
    const std::vector<Finding> right = {
        {"SSD1680", ssd_frame + ssd_full + "10 01"},
        {"SSD1681", ssd_frame + "22 f7; 20; 2f; read 1; wait"},
        {"SSD1683", ssd_frame + "20; delay 3000; 10 01; reset; wait; 12"},
        {"UC8151", uc_frame + "12; 71; wait; 02; wait; 07 a5"},
        {"UC8151", uc_frame + "11; 12; wait"},
        {"UC8176", uc_wide_init + "13 ff*4; 12"},
        {"UC8179", uc_wide_init + "13 ff*4; 12"},
        {"UC8159", colour_init + "10 77*16; 12; wait; 02; wait"},
        {"AC073TC1", colour_init + "08 6f 1f 1f 22; 10 11*16; 12 00; wait; 02 00; wait"},
        {"E673", colour_init + "10 66*16; 12 00; wait; 02 00; wait; 07 a5"},
    };
    for (const Finding& finding : right) {
        Desk desk(finding.chip);
        desk.play(finding.script);
        EXPECT_EQ(desk.complaints(), "") << finding.script;
        EXPECT_EQ(desk.chip.report().counters.refreshes, 1U) << finding.script;
    }
}

TEST(Findings, Violations) {
    const std::vector<Finding> violations = {
        {"SSD1680", ssd_frame + "20; 10 01", "command 10 (deep sleep) while BUSY with a refresh"},
        {"SSD1680", ssd_frame + "20; delay 2999; 3c 80", "while BUSY with a refresh"},
        {"SSD1680", "12; 11 03", "while BUSY with the soft reset"},
        {"SSD1680", "22 c0; 20; 11 03", "while BUSY with switching the drive voltage"},
        {"UC8151", uc_frame + "12; 02", "command 02 (power off) while BUSY with a refresh"},
        {"UC8159", "04; 50 37", "while BUSY with powering on"},
        {"SSD1680", "10 01; 12", "command 12 (soft reset) during deep sleep"},
        {"UC8159", "07 a5; 04", "command 04 (power on) during deep sleep"},
        {"UC8151", "07 00", "deep sleep is ignored without its check code"},
        {"SSD1680", "data 00", "data with no command"},
        {"SSD1680", "11 03; read 1", "a read after command 11"},
        {"SSD1680", ssd_frame + "22 34; 20", "refresh without power"},
        {"UC8151", uc_frame + "02; wait; 12", "refresh without power: command 04"},
        {"UC8151", uc_frame + "00 1d; 12", "refresh without power: command 00"},
        {"UC8159", "12", "refresh without power"},
        {"SSD1680", "01 27 01", "command 01 (driver output) takes 3 bytes and got 2"},
        {"SSD1680", "11 03 03", "wrong data length: command 11"},
        {"SSD1680", "32 00*152", "takes 153 bytes and got 152"},
        {"SSD1683", "32 00*153", "takes 227 bytes and got 153"},
        {"SSD1680", ssd_init + "24 ff*3", "not whole lines of 2"},
        {"SSD1680", ssd_init + "24 ff*4 00 00", "has room for 4 bytes and got 6"},
        {"UC8151", "61 10 00 02 00", "takes 3 bytes and got 4"},
        {"UC8176", "90 00*7", "takes 9 bytes and got 7"},
        {"UC8151", "21 00*35", "wrong data length: command 21"},
        {"UC8151", uc_init + "13 ff*3", "takes 4 bytes and got 3"},
        {"UC8151", uc_init + "13 ff*4 01 02", "has room for 4 bytes and got 6"},
        {"SSD1680", "44 00 16", "the x window reaches 22, outside RAM"},
        {"SSD1681", "45 00 00 c8 00", "the y window reaches 200, outside RAM"},
        {"SSD1681", "01 c8 00 00", "the gate count reaches 201"},
        {"SSD1680", ssd_init + "4e 20; 24 ff", "command 24 writes outside RAM"},
        {"UC8151", "61 a8 00 02", "the resolution 168x2 is outside RAM"},
        {"UC8151", "90 00 a7 00 00 00 01 01", "the window 0,0 168x2 is outside RAM"},
        {"UC8151", "90 10 07 00 00 00 01 01", "the window ends before it starts"},
        {"UC8151", uc_frame + "91; 90 00 17 00 00 00 01 01; 12",
         "outside the RAM of the resolution"},
        {"UC8151", uc_frame + "61 08 00 02; 12", "leaves part of the glass undriven"},
        {"SSD1680", ssd_init + "24 ff*2;" + ssd_full, "RAM that was never written"},
        {"UC8159", colour_init + "12", "RAM that was never written"},
        {"SSD1680", ssd_frame + "22 c7; 20", "refresh with no waveform"},
        {"SSD1680", ssd_frame + "22 d7; 20", "refresh with no waveform"},
        {"SSD1680", ssd_frame + "32 00*30; 22 c7; 20", "a waveform of only 30 bytes"},
        {"UC8151", uc_frame + "00 3f; 12", "table 20 was not written"},
        {"SSD1680", ssd_frame + "32 00*60 ff*93; 22 c7; 20", "more than five minutes"},
    };
    for (const Finding& finding : violations) {
        Desk desk(finding.chip);
        desk.play(finding.script);
        EXPECT_THAT(desk.chip.report().violations, ElementsAre(HasSubstr(finding.text)))
            << finding.script;
    }
}

TEST(Findings, Warnings) {
    const std::vector<Finding> warnings = {
        {"SSD1680", "reset; 11 03", "commands while BUSY with the reset"},
        {"SSD1681", "22 b1; 20; 4e 00", "commands while BUSY with loading a waveform"},
        {"UC8151", "04; 92", "commands while BUSY with powering on"},
        {"UC8151", uc_init + "02; 07 a5", "commands while BUSY with powering off"},
        {"SSD1681", ssd_frame + "20; ff", "command FF (no operation) while BUSY"},
        {"SSD1681", "10 01; 7f", "command 7F (no operation) during deep sleep"},
        {"SSD1680", "10 01; wait", "a wait for BUSY in deep sleep"},
        {"SSD1680", "80 01 02", "command 80 is unknown to the SSD1680"},
        {"SSD1680", "32 00*159", "takes 153 bytes and got 159"},
        {"SSD1680", ssd_frame + "32 00*30;" + ssd_full, "takes 153 bytes and got 30"},
        {"UC8151", "21 00*36", "takes 42 bytes and got 36"},
        {"UC8176", "00", "takes 1 to 2 bytes and got 0"},
        {"UC8151", "82", "takes 1 bytes and got 0"},
        {"SSD1680", ssd_init + "24 ff*6", "has room for 4 bytes and got 6"},
        {"UC8151", uc_init + "13 00*4 ff*9", "has room for 4 bytes and got 13"},
        {"SSD1680", "24 ff*4", "RAM is written with the default window"},
        {"SSD1680", ssd_frame + "01 00 00 00;" + ssd_full, "leave part of the glass undriven"},
        {"SSD1680", ssd_frame + "22 ff; 20", "a partial waveform from OTP, which small may lack"},
        {"SSD1680", ssd_init + "24 00*4;" + ssd_partial_table() + "22 cf; 20",
         "an old frame that is not in RAM"},
        {"SSD1680", ssd_frame + "20; reset", "a reset cut a refresh short"},
        {"SSD1680", "22 c0; 20; wait; 10 01", "deep sleep with the drive voltage still on"},
        {"UC8151", "90 08 0f 00 00 00 01 01", "smaller than the datasheet's least"},
        {"UC8151", uc_frame + "00 0f; 12", "red mode on black/white glass"},
        {"E673", colour_init + "10 44*16; 12", "a pixel code that is no ink of the E673"},
    };
    for (const Finding& finding : warnings) {
        Desk desk(finding.chip);
        desk.play(finding.script);
        EXPECT_THAT(desk.chip.report().warnings, ElementsAre(HasSubstr(finding.text)))
            << finding.script;
        EXPECT_THAT(desk.chip.report().violations, IsEmpty()) << finding.script;
    }
}

TEST(Findings, TheColourChipsOwnWaysToRuinAreViolations) {
    for (const auto& [chip, script] : {std::pair("E673", "90"),
                                       {"E673", "91"},
                                       {"AC073TC1", "90"},
                                       {"AC073TC1", "91"},
                                       {"UC8159", "65 01"}}) {
        Desk desk(chip);
        desk.play(std::string("reset; wait; ") + script);
        EXPECT_THAT(desk.chip.report().violations, ElementsAre(HasSubstr("ruin the panel")))
            << chip;
    }
}

TEST(Findings, OtpProgrammingIsAViolationEvenAfterAPowerCut) {
    const std::vector<std::pair<std::string, Bytes>> burns = {
        {"SSD1680", {0x08, 0x09, 0x2a, 0x30, 0x36, 0x38, 0x39}},
        {"SSD1683", {0x30}},
        {"UC8151", {0xa0, 0xa1}},
        {"UC8159", {0xa0, 0xa1}}};
    for (const auto& [chip, codes] : burns) {
        for (const std::uint8_t code : codes) {
            Desk desk(chip);
            desk.chip.cut_power();
            desk.play(fmt::format("wait; {:02x}", code));
            EXPECT_THAT(desk.chip.report().violations, ElementsAre(HasSubstr("OTP programming")));
        }
    }
}

TEST(Findings, TooFastAClockHasOneLimitForWritesAndOneForReads) {
    Desk desk("SSD1680");
    desk.chip.set_speed(20'000'000, 2'500'000);
    desk.ask(0x2f, 1);
    EXPECT_EQ(desk.complaints(), "");
    desk.chip.set_speed(20'000'001, 2'500'001);
    desk.ask(0x2f, 1);
    EXPECT_THAT(desk.chip.report().violations,
                ElementsAre(HasSubstr("too fast a clock: 20000001"), HasSubstr("allows 2500000")));
}

TEST(Findings, AChipInResetOrWithoutPowerHearsNothing) {
    Desk held("SSD1680");
    held.chip.set_reset(Level::Low);
    held.chip.command(0x12);
    EXPECT_EQ(held.complaints(), "violation: a transfer while RES# is low\n");
    EXPECT_FALSE(held.chip.working());

    Desk dark("SSD1680", {.power_line = true});
    dark.chip.command(0x12);
    EXPECT_EQ(dark.complaints(), "violation: a transfer while the PWR line is low\n");
}

TEST(Findings, AWaitThatCannotEndIsAViolation) {
    Desk desk("UC8151", {.busy_needs_status = true});
    desk.play(uc_frame + uc_refresh);
    EXPECT_THAT(desk.chip.report().violations, Contains(HasSubstr("would never end")));
}

TEST(Findings, NameTheLineOfTheirCommandAndStandOnce) {
    Desk desk("SSD1680");
    desk.play("delay 1; 11 03 03; delay 1; 11 03 03");
    EXPECT_THAT(desk.chip.report().violations, ElementsAre(testing::StartsWith("line 2: ")));
}

TEST(Findings, AndRefreshesAreBoundedInNumber) {
    Desk desk("SSD1680");
    desk.play(ssd_frame);
    for (int round = 2; round < 300; ++round) {
        desk.play(fmt::format("11 03*{};", round) + ssd_full);
    }
    const emulator::Report& report = desk.chip.report();
    EXPECT_EQ(report.violations.size(), emulator::Report::kept_messages);
    EXPECT_EQ(report.refreshes.size(), emulator::Report::kept_refreshes);
    EXPECT_EQ(report.counters.refreshes, 298U);
}

}  // namespace
}  // namespace epd::test
