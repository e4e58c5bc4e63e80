// SPDX-License-Identifier: MIT
#include "refresh/station.hpp"

namespace epd::test {
namespace {

using testing::HasSubstr;

const std::string slow = "gdew0154i9fc";  // Its datasheet asks for 180 s between refreshes.
constexpr Rect cell{8, 16, 8, 16};

void type(Station& station, Rect area, int times) {
    for (int i = 0; i < times; ++i) {
        station.type_in(area);
        station.settle();
        station.pass(200ms);
    }
}

TEST(Ghosting, ACleanUpWaitsForAPauseOnceOneRegionsBudgetIsSpent) {
    Station station(mono);
    station.refresh();
    type(station, cell, 30);
    EXPECT_EQ(station.count(Mode::Partial), 30U);
    station.pass(4s);
    EXPECT_EQ(station.count(Mode::Full), 1U);
    station.pass(2s);
    EXPECT_EQ(station.count(Mode::Full), 2U);
    EXPECT_EQ(station.engine->history().worst_wear(), 0);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Ghosting, DrawingThatNeverPausesIsCleanedAtTheCap) {
    Station station(mono);
    station.refresh();
    type(station, cell, 50);
    EXPECT_EQ(station.count(Mode::Full), 1U);
    type(station, cell, 1);
    EXPECT_EQ(station.count(Mode::Full), 2U);
}

TEST(Ghosting, EachRegionHasItsOwnBudget) {
    Station station(mono);
    station.refresh();
    for (int region = 0; region < 8; ++region) {
        type(station, {8, 32 * region, 8, 16}, 19);
    }
    station.pass(1h);
    EXPECT_EQ(station.count(Mode::Partial), 8U * 19);
    EXPECT_EQ(station.count(Mode::Full), 1U);
}

TEST(Ghosting, TheDatasheetsIntervalDelaysACleanUpButNoPartial) {
    Station station(slow);
    station.refresh();
    const Time first = station.clock.now();
    type(station, cell, 70);
    EXPECT_EQ(station.count(Mode::Partial), 70U);
    station.pass(10min);
    EXPECT_EQ(station.count(Mode::Full), 2U);
    EXPECT_GE(station.last_refresh().start - first, 180s);
}

TEST(Care, VoltageGoesOffAfterABurstAndSleepFollows) {
    Station station(mono);
    station.refresh();
    type(station, cell, 2);
    EXPECT_TRUE(station.chip.drive_voltage_on());
    station.pass(400ms);
    EXPECT_FALSE(station.chip.drive_voltage_on());
    EXPECT_FALSE(station.chip.asleep());
    station.pass(10s);
    EXPECT_TRUE(station.chip.asleep());
}

TEST(Care, AnIdlePanelHasNoDeadlineButOneMaintenanceRefreshADay) {
    Station station(mono);
    type(station, cell, 1);
    const Time last = *station.engine->history().last_refresh;
    station.pass(1min);
    EXPECT_EQ(station.presenter->deadline(), last + 24h);
    station.pass(47h);
    EXPECT_EQ(station.count(Mode::Full), 2U);
    EXPECT_TRUE(station.shows_the_frame());
    EXPECT_TRUE(station.chip.asleep());
}

TEST(Care, MaintenanceKeepsGrays) {
    Station station(mono);
    station.paint(cell, Ink::DarkGray);
    station.refresh(Mode::Gray);
    station.pass(25h);
    EXPECT_EQ(station.count(Mode::Gray), 2U);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Care, StartingLeavesTheGlassAloneAndMaintainsTheSavedPicture) {
    Station station(mono);
    Frame picture = station.wanted;
    picture.fill(cell, Ink::Black);
    station.engine->show_now(picture, Mode::Auto);
    station.engine->finish();
    station.clock.sleep(100h);
    station.chip.clear_report();
    station.restart();
    station.pass(23h);
    EXPECT_EQ(station.counters().transfers, 0U);
    station.pass(2h);
    EXPECT_EQ(station.counters().refreshes, 1U);
    EXPECT_TRUE(station.chip.glass() == picture);
}

TEST(Care, ADeadHostsDriveVoltageIsTurnedOffAtStart) {
    Station station(mono);
    station.refresh();
    type(station, cell, 1);
    ASSERT_TRUE(station.chip.drive_voltage_on());
    station.restart();
    station.presenter->run();
    EXPECT_FALSE(station.chip.drive_voltage_on());
    EXPECT_TRUE(station.chip.asleep());
}

TEST(Care, ANewHostLetsADeadOnesRefreshEndBeforeItResets) {
    for (const char* id : {"waveshare-2in9-v2", "gdew0154i9fc", "gdep0565d90"}) {
        Station station(id, {}, {.power_line = true});
        struct Death {};
        station.wire.before_wait = [&](Duration) {
            if (station.counters().refreshes == 1) {
                throw Death{};
            }
        };
        station.invert(cell);
        EXPECT_THROW(station.refresh(), Death);
        station.wire.before_wait = [](Duration) {};
        station.restart();
        station.presenter->run();
        EXPECT_TRUE(station.shows_the_frame()) << id;
        EXPECT_FALSE(station.chip.drive_voltage_on());
        const emulator::Refresh& cut_off = station.last_refresh();
        EXPECT_LT(station.clock.now(), cut_off.start + cut_off.duration + 1s);
    }
}

TEST(Care, ThePowerLineFallsTwoSecondsAfterSleepWithoutHoldingTheDaemonUp) {
    Station station(mono, {}, {.power_line = true});
    station.refresh();
    station.chip.clear_report();
    station.engine->sleep();
    station.pass(1990ms);
    EXPECT_TRUE(station.chip.asleep());
    station.pass(20ms);
    EXPECT_FALSE(station.chip.asleep()) << "a chip without power does not sleep";
    EXPECT_EQ(station.counters().delay, 0s);
}

TEST(Care, TheBorderFloatsBeforeEachPowerOffAndIsSetAgainAfterIt) {
    Station station("waveshare-2in9d");
    station.refresh();
    type(station, cell, 1);
    station.wire.commands.clear();
    station.pass(1s);
    EXPECT_THAT(station.wire.commands, testing::ElementsAre(0x50, 0x02));
    const auto resets = station.counters().resets;
    type(station, cell, 1);
    EXPECT_EQ(station.last_refresh().registers.at(0x50), Bytes{0x97});
    EXPECT_EQ(station.counters().resets, resets);
}

TEST(Care, ShowSleepShowWorks100TimesOnABoardWithAPowerLine) {
    Station station(mono, {}, {.power_line = true, .longest_reset = 5ms});
    for (int round = 0; round < 100; ++round) {
        type(station, cell, 1);
        station.engine->release();
        ASSERT_TRUE(station.shows_the_frame());
    }
    EXPECT_GT(station.count(Mode::Partial), 90U);
}

TEST(Care, BothExitSettingsEndInDeepSleep) {
    for (const bool clear : {false, true}) {
        Station station(mono, {.clear_on_exit = clear});
        station.refresh();
        type(station, cell, 1);
        station.invert({64, 64, 8, 8});
        station.presenter->shut_down();
        EXPECT_TRUE(station.chip.asleep());
        EXPECT_TRUE(station.chip.glass() ==
                    (clear ? Frame(station.panel.size, Ink::White) : station.wanted));
    }
}

TEST(Care, AParkedPanelStaysWhiteAndUntouchedUntilItIsDrawnOn) {
    Station station(mono);
    type(station, cell, 1);
    station.presenter->park();
    EXPECT_TRUE(station.chip.glass() == Frame(station.panel.size, Ink::White));
    EXPECT_TRUE(station.chip.asleep());
    station.pass(2s);
    EXPECT_EQ(station.presenter->deadline(), std::nullopt);
    type(station, {64, 64, 8, 8}, 1);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Interval, DrawingInsideItMergesAndTheNewestIsShown) {
    Station station(slow, {.mode = Mode::Full});
    type(station, cell, 1);
    EXPECT_LT(station.clock.now() - Time(1000h), 10s) << "the first picture was delayed";
    for (int row = 0; row < 17; ++row) {
        station.invert({0, row, 9, 1});
        station.pass(10s);
    }
    EXPECT_EQ(station.count(Mode::Full), 1U);
    station.pass(20s);
    EXPECT_EQ(station.count(Mode::Full), 2U);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Interval, GlassWithoutAProvenPartialTakesThreeAtOnceAndThenOneIn180Seconds) {
    for (const char* id : {"inky-what-ssd1683-black", "gdem0097z61"}) {
        Station station(id);
        for (const Time end = station.clock.now() + 1h; station.clock.now() < end;) {
            station.type_in(cell);
            station.pass(1s);
        }
        const auto& refreshes = station.chip.report().refreshes;
        EXPECT_THAT(refreshes.size(), testing::AllOf(testing::Ge(21U), testing::Le(23U)));
        EXPECT_LT(refreshes[2].start - refreshes[1].start, refreshes[1].duration + 4s);
        for (std::size_t i = 4; i < refreshes.size(); ++i) {
            EXPECT_GE(refreshes[i].start - refreshes[i - 1].start, 178s) << id << ' ' << i;
        }

        const Duration wait = station.engine->time_to_next_flash();
        const std::size_t before = refreshes.size();
        station.type_in(cell);
        station.pass(wait - 1ms);
        EXPECT_EQ(station.counters().refreshes, before);
        station.pass(2ms);
        EXPECT_TRUE(station.shows_the_frame());

        station.type_in(cell);
        const Time asked = station.clock.now();
        station.refresh();
        EXPECT_LT(station.last_refresh().start - asked, 3s) << "a request is not held up";
        station.pass(10min);
        EXPECT_EQ(station.engine->time_to_next_flash(), 0s);
    }
}

TEST(Interval, DelaysARequestOnlyWhenStrict) {
    for (const bool strict : {false, true}) {
        Station station(slow, {.care = {.strict = strict}});
        station.refresh();
        for (const Mode mode : {Mode::Full, Mode::Partial}) {
            const Time before = station.clock.now();
            station.invert(cell);
            EXPECT_EQ(station.refresh(mode), 0);
            EXPECT_EQ(station.last_refresh().start - before >= 180s, strict);
        }
    }
}

TEST(Interval, WhenStrictRefusesToParkInsteadOfHoldingUpTheDaemon) {
    Station station(slow, {.care = {.strict = true}});
    station.refresh();
    const Time before = station.clock.now();
    EXPECT_THAT(error_of([&] { station.presenter->park(); }), HasSubstr("park again in 180 s"));
    EXPECT_EQ(station.clock.now(), before);
}

TEST(Temperature, AFailedSensorGivesTheSafeModeAndSaysSo) {
    Station station(mono, {.thermometer = parse_thermometer("/nonexistent/temp", 0)});
    station.refresh();
    type(station, cell, 1);
    station.settle();
    EXPECT_EQ(station.count(Mode::Partial), 0U);
    EXPECT_TRUE(station.last_refresh().from_otp);
    EXPECT_THAT(station.log.back(), HasSubstr("/nonexistent/temp"));
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Temperature, GlassThatIsNotForRoomsNeedsAReadingForAnyModeButFull) {
    Station station("depg0150bss810f7", {.thermometer = parse_thermometer("none", 0)});
    station.refresh();
    station.invert(cell);
    station.refresh(Mode::Partial);
    EXPECT_EQ(station.count(Mode::Partial), 0U);
    EXPECT_THAT(station.log, testing::ElementsAre(HasSubstr("partial mode needs a temperature")));
}

TEST(Temperature, GraysAreDitheredWhenItRulesOutGrayMode) {
    Station station(mono, {.thermometer = parse_thermometer("2", 0)});
    station.paint({0, 0, 64, 64}, Ink::LightGray);
    EXPECT_EQ(station.refresh(Mode::Gray), 0);
    const auto black = std::ranges::count(station.chip.glass().pixels(), Ink::Black);
    EXPECT_GT(black, 64 * 64 / 5);
    EXPECT_LT(black, 64 * 64 * 4 / 5);
}

}  // namespace
}  // namespace epd::test
