// SPDX-License-Identifier: MIT
// The chips that we know only from field drivers: what those drivers' captures do not reach.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "desk.hpp"

namespace epd::test {
namespace {

using testing::HasSubstr;

const std::string forerunner_init =
    "reset; wait; 01 01 00 00; 44 00 01; 45 00 00 01 00; 4e 00; 4f 00 00;";
const std::string four_ink_init = "reset; wait; 61 00 10 00 02; 04; wait;";

TEST(Ssd1608, ComparesWithTheFrameThatItShowedLast) {
    // One phase of 15 frames, for the pixels that change.
    const std::string partial = "32 18 00*19 0f 00*9; 22 c4;";
    Desk desk("SSD1608");
    desk.play(forerunner_init + partial + "24 ff*4; 20; wait;");
    EXPECT_EQ(desk.play("24" + corner_bytes + "20; wait"), corner);
    // The other bank has come round, and it still holds white.
    EXPECT_EQ(desk.play("20; wait"), white);
    EXPECT_THAT(desk.complaints(), testing::Not(HasSubstr("violation")));
}

TEST(Ssd1608, HasNoWaveformInOtpAndBurnsOn37) {
    Desk desk("SSD1608");
    desk.play(forerunner_init + "24 00*4; 22 f7; 20; wait; 37 00");
    EXPECT_THAT(desk.chip.report().violations,
                testing::ElementsAre(HasSubstr("no waveform"), HasSubstr("OTP")));
}

TEST(Ssd1677, CountsColumnsInPixelsAndFollowsTheWiringOfItsGates) {
    const std::string script =
        "reset; wait; 12; wait; 44 00 00 0f 00; 45 00 00 01 00; 4e 00 00; 4f 00 00; 24 ff*4; 44 08 "
        "00 08 00; 4e 08 00; 4f 00 00; 24 7f;" +
        ssd_full;
    EXPECT_EQ(Desk("SSD1677").play(script), "........#......./................");
    emulator::Model turned = small_glass("SSD1677");
    turned.bottom_up = true;
    EXPECT_EQ(Desk(turned).play(script), "................/........#.......");
}

TEST(Ssd1677, TakesARowJustPastItsRamAsTheLast) {
    Desk near("SSD1677");
    near.play("45 af 02 00 00");
    EXPECT_THAT(near.complaints(),
                testing::StartsWith("warning: line 2: the y window reaches 687"));
    Desk far("SSD1677");
    far.play("45 b0 02 00 00");
    EXPECT_THAT(far.complaints(), testing::StartsWith("violation"));
}

TEST(FourInk, HasTwoBitsAPixelInRowsAsWideAsItIsTold) {
    Desk desk("four-ink");
    EXPECT_EQ(desk.play("reset; wait; 61 14 00 02; 04; wait; 10 1b 55*3 00 55*4 00; 12 00; wait"),
              "#.yr............/................");
    EXPECT_EQ(desk.play("83 00 04 00 07 00 01 00 01 01; 10 ff; 12 00; wait"),
              "#.yr............/....rrrr........");
    EXPECT_EQ(desk.complaints(), "");
}

TEST(FourInk, IsFastOnlyOnceTheForcedTemperaturesWaveformIsLoaded) {
    Desk desk("four-ink");
    desk.play(four_ink_init + "10 55*8; e0 02; e6 5a; 12 00; wait; a5; wait; 12 00; wait");
    const auto& refreshes = desk.chip.report().refreshes;
    EXPECT_EQ(refreshes.at(0).kind, Mode::Full);
    EXPECT_EQ(refreshes.at(1).kind, Mode::Fast);
}

TEST(WindowCommands, BurnTheOtpOfFitipowersChips) {
    for (const char* chip : {"four-ink", "SSD2677", "E640", "Fitipower"}) {
        Desk desk(chip);
        desk.play("91; 90 00");
        EXPECT_THAT(desk.chip.report().violations,
                    testing::ElementsAre(HasSubstr("OTP"), HasSubstr("OTP")))
            << chip;
    }
}

TEST(Uc8159, LetsItsFlashBeWokenAndNothingElse) {
    for (const std::string between : {"ab", "06", "ab; c7"}) {
        Desk desk("UC8159");
        desk.play("65 01;" + between + "; 65 00");
        EXPECT_EQ(desk.chip.report().violations.empty(), between == "ab") << between;
    }
}

TEST(Il91874, RefusesToRefreshAPartOfMoreThan256Rows) {
    Desk desk("IL91874");
    desk.play(
        "reset; wait; 00 1f; 04; wait; 10 ff*4; 13 ff*4; 15 00 08 00 01 00 08 00 01 00; 16 00 00 "
        "00 00 00 10 00 02; wait");
    EXPECT_EQ(desk.glass(), "................/........########");
    desk.play("16 00 00 00 00 00 10 01 01");
    EXPECT_THAT(desk.complaints(), HasSubstr("fails with more than 256"));
}

}  // namespace
}  // namespace epd::test
