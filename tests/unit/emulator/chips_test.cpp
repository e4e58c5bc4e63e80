// SPDX-License-Identifier: MIT
// What reaches the glass: addressing, scan direction, the two RAMs, waveforms and the ink.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "base/error.hpp"
#include "desk.hpp"

namespace epd::test {
namespace {

emulator::Model with_red(const std::string& chip) {
    emulator::Model model = small_glass(chip);
    model.inks.push_back({Ink::Red, {150, 30, 30}});
    return model;
}

std::string ssd_shows(const std::string& script) {
    return Desk("SSD1681").play(ssd_init + script + ssd_full);
}

TEST(Solomon, CountsInEveryDirection) {
    EXPECT_EQ(ssd_shows("24" + corner_bytes), corner);
    EXPECT_EQ(ssd_shows("11 01; 45 01 00 00 00; 4f 01 00; 24" + corner_bytes),
              "...............#/##..............");
    EXPECT_EQ(ssd_shows("11 02; 44 01 00; 4e 01; 24" + corner_bytes),
              "..............##/#...............");
    EXPECT_EQ(ssd_shows("11 07; 24 ff 7f ff ff;"), "................/#...............");
}

TEST(Solomon, ReversesTheGateScan) {
    EXPECT_EQ(ssd_shows("01 01 00 01; 24" + corner_bytes), "...............#/##..............");
}

TEST(Solomon, AWindowLeavesItsNeighbours) {
    EXPECT_EQ(ssd_shows("24 ff*4; 44 01 01; 4e 01; 24 0f f0;"),
              "........####..../............####");
}

TEST(Solomon, EachRamHasItsOwnCounter) {
    EXPECT_EQ(
        Desk(with_red("SSD1680")).play(ssd_init + "24 7f ff; 26 40 00 00 01; 24 ff ff;" + ssd_full),
        "#r............../...............r");
}

TEST(Solomon, InvertsOrBypassesARam) {
    EXPECT_EQ(ssd_shows("21 08 00; 24 c0 00 00 01;"), corner);
    EXPECT_EQ(Desk(with_red("SSD1680")).play(ssd_init + "21 40 00; 24" + corner_bytes + ssd_full),
              corner);
}

TEST(Solomon, GlassThatStartsAtSource8NeedsTheOffsetOrTheSourceBitButNotBoth) {
    emulator::Model model = small_glass("SSD1680");
    model.first_source = 8;
    const auto shows = [&](const std::string& script) {
        return Desk(model).play(ssd_init + script + "24" + corner_bytes + ssd_full);
    };
    EXPECT_EQ(shows("44 01 02; 4e 01;"), corner);
    EXPECT_EQ(shows("21 00 80;"), corner);
    EXPECT_NE(shows(""), corner);
    EXPECT_NE(shows("21 00 80; 44 01 02; 4e 01;"), corner);
}

TEST(Solomon, RamStartsAsNoiseThatTheSeedChooses) {
    const auto shows = [](std::uint32_t seed) {
        return Desk("SSD1681", {.seed = seed}).play(ssd_init + ssd_full);
    };
    EXPECT_NE(shows(1), white);
    EXPECT_EQ(shows(1), shows(1));
    EXPECT_NE(shows(1), shows(2));
}

TEST(Solomon, APartialDrivesOnlyWhatDiffersFromTheOldFrame) {
    const auto shows = [](const std::string& old_frame) {
        return Desk("SSD1680").play(ssd_init + ssd_partial_table() + "24 00*4; 26" + old_frame +
                                    "22 cf; 20");
    };
    EXPECT_EQ(shows(" ff*4;"), black);
    EXPECT_EQ(shows(corner_bytes), "..##############/###############.");
}

TEST(Solomon, TooShortAWaveformLeavesGray) {
    EXPECT_EQ(Desk("SSD1680").play(ssd_init + ssd_partial_table(3) + "26 ff*4; 24" + corner_bytes +
                                   "22 cf; 20"),
              "ll............../...............l");
}

TEST(Solomon, AWaveformLastsForItsFramesAndTheSwitching) {
    Desk desk("SSD1680");
    desk.play(ssd_init + "24 ff*4; 26 ff*4;" + ssd_partial_table(25) + "22 cc; 20; wait; 20");
    const auto& refreshes = desk.chip.report().refreshes;
    EXPECT_EQ(refreshes.at(0).duration, 595ms);
    EXPECT_EQ(refreshes.at(1).duration, 500ms);
    EXPECT_EQ(refreshes.at(1).kind, Mode::Partial);
    EXPECT_TRUE(desk.chip.drive_voltage_on());
    desk.play("22 83; 20");
    EXPECT_FALSE(desk.chip.drive_voltage_on());
}

TEST(Solomon, LoadingFromOtpReplacesAWrittenWaveform) {
    Desk desk("SSD1680");
    EXPECT_EQ(desk.play(ssd_init + ssd_partial_table() + "24 00*4; 26 00*4;" + ssd_full), black);
    EXPECT_TRUE(desk.chip.report().refreshes.back().from_otp);
}

TEST(Solomon, AForcedTemperatureChoosesTheFastWaveform) {
    emulator::Model model = small_glass("SSD1683");
    model.otp[Mode::Fast] = 1500ms;
    Desk desk(model);
    EXPECT_EQ(desk.play(ssd_init + "1a 6e; 22 91; 20; wait; 24" + corner_bytes + "22 c7; 20"),
              corner);
    EXPECT_EQ(desk.chip.report().refreshes.back().duration, 1500ms);
}

TEST(Solomon, AnSsd1683HasLevelAndLengthInOneByte) {
    const std::string rest = " 00 00 01 01 00*35";
    const std::string table = "32 00*42 01 4a 8a" + rest + " 01 4a 87" + rest + " 01 4a 83" + rest +
                              " 01 8a 4a" + rest + " 00*14 02 00 00;";
    EXPECT_EQ(Desk("SSD1683").play(ssd_init + table + "26 cf ff*3; 24 af ff*3; 22 cf; 20"),
              ".ld#............/................");
}

TEST(Solomon, AnOtpPartialKeepsRed) {
    emulator::Model model = with_red("SSD1680");
    model.otp[Mode::Partial] = 260ms;
    Desk desk(model);
    desk.play(ssd_init + "24 ff*4; 26 80 00*3;" + ssd_full);
    EXPECT_EQ(desk.play("26 ff*4; 24" + corner_bytes + "22 ff; 20"),
              "r#............../...............#");
}

TEST(Solomon, ReadsItsTemperatureAndRam) {
    Desk desk("SSD1680", {.temperature = -5.5});
    desk.play(ssd_init + "18 80; 22 b1; 20; wait; 24" + corner_bytes);
    EXPECT_EQ(desk.ask(0x1b, 2), (Bytes{0xfa, 0x80}));
    EXPECT_EQ(desk.ask(0x27, 5), (Bytes{0x00, 0x3f, 0xff, 0xff, 0xfe}));
}

TEST(Quirks, ThePlanesAreSwappedOrCopied) {
    const std::string ssd =
        ssd_init + ssd_partial_table() + "26 ff*4; 24 00*4; 22 cf; 20; wait; 20";
    EXPECT_EQ(Desk("SSD1680").play(ssd), white);
    EXPECT_EQ(Desk("SSD1680", {.swap_planes = false}).play(ssd), black);
    const std::string uc = uc_init + uc_partial_tables() + "10 ff*4; 13 00*4; 12; wait; 12";
    EXPECT_EQ(Desk("UC8151").play(uc), white);
    EXPECT_EQ(Desk("UC8151", {.swap_planes = false}).play(uc), black);
}

TEST(Quirks, EachSpoilsAPictureThatIsRightWithoutIt) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"sleep-loses-ram", "10 01; reset; wait;"},
        {"reset-loses-ram", "reset; wait;"},
        {"soft-reset-loses-ram", "12; wait;"},
        {"reset-loses-registers", "21 08 00; 24 c0 00 00 01; reset; wait;"},
        {"other-ram-after-partials", "26 ff*4; 22 ff; 20; wait; 26 00*4; 24" + corner_bytes},
        {"no-otp-waveform", ""}};
    for (const auto& [quirk, steps] : cases) {
        const std::string script =
            fmt::format("{} 24 {} {} {}", ssd_init, corner_bytes, steps, ssd_full);
        Desk desk("SSD1681");
        desk.chip.set(quirk);
        EXPECT_NE(desk.play(script), corner) << quirk;
        EXPECT_EQ(Desk("SSD1681").play(script), corner) << quirk;
    }
}

TEST(Quirks, TheDeepestSleepAlwaysLosesRam) {
    EXPECT_NE(ssd_shows("24" + corner_bytes + "10 03; reset; wait;"), corner);
    EXPECT_NE(Desk("UC8151").play(uc_init + "13" + corner_bytes + "07 a5;" + uc_init + uc_refresh),
              corner);
}

std::string uc_shows(const std::string& script) {
    return Desk("UC8151").play(uc_init + script + uc_refresh);
}

TEST(UltraChip, FollowsScanDirectionAndPolarity) {
    EXPECT_EQ(uc_shows("13" + corner_bytes), corner);
    EXPECT_EQ(uc_shows("00 17; 13" + corner_bytes), "...............#/##..............");
    EXPECT_EQ(uc_shows("00 1b; 13" + corner_bytes), "..............##/#...............");
    EXPECT_EQ(uc_shows("50 87; 13 c0 00 00 01;"), corner);
}

TEST(UltraChip, RefreshesOnlyTheWindow) {
    Desk desk("UC8151");
    EXPECT_EQ(desk.play(uc_init + "13 00*4; 91; 90 08 0f 00 01 00 01 01; 13 0f;" + uc_refresh),
              "................/........####....");
    EXPECT_EQ(desk.chip.report().refreshes.back().window, (Rect{8, 1, 8, 1}));
}

TEST(UltraChip, AWrongOldPlaneLeavesPixelsUndriven) {
    EXPECT_EQ(uc_shows(uc_partial_tables() + "10 ff*4; 13 00*4;"), black);
    EXPECT_EQ(uc_shows(uc_partial_tables() + "13 00*4; 10" + corner_bytes),
              "..##############/###############.");
}

TEST(UltraChip, SwappedTablesDriveTheWrongWay) {
    EXPECT_EQ(uc_shows(uc_partial_tables() + "23 80 19 00 00 00 01 00*36; 10 ff*4; 13 00*4;"),
              white);
}

TEST(UltraChip, TheGrayTablesGiveFourShadesAtEitherFrameRate) {
    // Adafruit runs these at 50 Hz, and GxEPD2_4G at 100 Hz.
    const std::string tables =
        "00 3f; 01 03 00 2b 2b 13;"
        "20 00 0a 00 00 00 01 60 14 14 00 00 01 00 14 00 00 00 01 00 13 0a 01 00 01 00*20;"
        "21 40 0a 00 00 00 01 90 14 14 00 00 01 10 14 0a 00 00 01 a0 13 01 00 00 01 00*18;"
        "22 40 0a 00 00 00 01 90 14 14 00 00 01 00 14 0a 00 00 01 99 0c 01 03 04 01 00*18;"
        "23 40 0a 00 00 00 01 90 14 14 00 00 01 00 14 0a 00 00 01 99 0b 04 04 01 01 00*18;"
        "24 80 0a 00 00 00 01 90 14 14 00 00 01 20 14 0a 00 00 01 50 13 01 00 00 01 00*18;"
        "10 cf ff*3; 13 af ff*3;";
    EXPECT_EQ(uc_shows(tables + "30 3c;"), ".ld#............/................");
    EXPECT_EQ(uc_shows(tables + "30 3a;"), ".ld#............/................");
}

TEST(UltraChip, AUc8179CopiesTheNewPlaneOnlyOnRequest) {
    const auto shows = [](const std::string& interval) {
        return Desk("UC8179").play(uc_wide_init + uc_partial_tables() + interval +
                                   "10 ff*4; 13 00*4; 12; wait; 13 ff*4; 12");
    };
    EXPECT_EQ(shows("50 29 07;"), white);
    EXPECT_EQ(shows("50 21 07;"), black);
}

TEST(UltraChip, RedModeTakesRedFromTheSecondPlane) {
    EXPECT_EQ(Desk(with_red("UC8179"))
                  .play(uc_wide_init + "00 0f; 50 11 07; 13 40 00*3; 10" + corner_bytes + "12"),
              "#r............../...............#");
}

TEST(UltraChip, ReadsItsTemperatureAndStatus) {
    Desk desk("UC8151", {.temperature = -7});
    EXPECT_EQ(desk.ask(0x40, 1), Bytes{0xf9});
    EXPECT_EQ(desk.ask(0x71, 1), Bytes{0x03});
    desk.chip.command(0x04);
    EXPECT_EQ(desk.ask(0x71, 1), Bytes{0x04});
}

TEST(Colour, EachChipHasItsCodes) {
    const std::string codes = "10 01 23 45 67 11*12; 12";
    EXPECT_EQ(Desk("UC8159").play(colour_init + codes).substr(0, 8), "#.gbryo.");
    EXPECT_EQ(Desk("UC8159").play(colour_init + "50 27;" + codes).substr(0, 8), "bg.#.oyr");
    EXPECT_EQ(Desk("AC073TC1").play(colour_init + codes).substr(0, 8), "#.gbryo.");
    EXPECT_EQ(Desk("E673").play(colour_init + codes).substr(0, 8), "#.yr.bg.");
}

TEST(Colour, AnE673HasAWindowForWrites) {
    Desk desk("E673");
    EXPECT_EQ(desk.play(colour_init + "10 11*16; 83 00 04 00 07 00 01 00 02 01; 10 23 56;" +
                        "83 00 00 00 0f 00 00 00 02 01; 12 00"),
              "................/....yrbg........");
    EXPECT_EQ(desk.complaints(), "");
}

}  // namespace
}  // namespace epd::test
