// SPDX-License-Identifier: MIT
#include <cerrno>
#include <random>

#include "emulator/model_of.hpp"
#include "refresh/station.hpp"

namespace epd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pair;

/// A station whose panel is awake and in partial mode, with a new report.
void warm_up(Station& station) {
    station.refresh();
    station.invert(whole(station.size()));
    station.refresh(station.panel.modes.at(Mode::Partial).unproven.empty() ? Mode::Partial
                                                                           : Mode::Auto);
    station.chip.clear_report();
}

TEST(Windows, A32By16ChangeCostsAtMost250BytesAnd40TransfersAndNoDelay) {
    Station station(mono);
    warm_up(station);
    station.invert(spot);
    station.refresh();
    EXPECT_TRUE(station.shows_the_frame());
    EXPECT_LE(station.counters().bytes, 250U);
    EXPECT_LE(station.counters().transfers, 40U);
    EXPECT_EQ(station.counters().delay, 0s);
}

TEST(Windows, DistantChangesShareOneRefreshWithoutWhatLiesBetween) {
    for (const char* id : {"waveshare-2in9-v2", "gdew0154i9fc"}) {
        Station station(id);
        warm_up(station);
        station.invert({0, 0, 8, 8});
        station.invert({station.size().width - 8, station.size().height - 8, 8, 8});
        station.refresh();
        EXPECT_TRUE(station.shows_the_frame());
        EXPECT_EQ(station.counters().refreshes, 1U);
        EXPECT_LT(station.counters().bytes, 250U) << id;
    }
}

TEST(Windows, DamageIsOnlyAHint) {
    Station station("gdew0154i9fc");
    warm_up(station);
    station.damage(whole(station.size()));
    EXPECT_TRUE(station.presenter->idle());
    EXPECT_EQ(station.refresh(), 0);
    EXPECT_EQ(station.counters().transfers, 0U);

    station.invert({151, 151, 1, 1});
    station.damage(whole(station.size()));
    station.settle();
    EXPECT_EQ(station.last_refresh().window, (Rect{136, 150, 16, 2}));
}

TEST(Windows, TheLargerUltraChipsRefreshAllTheGlassOverWrittenRam) {
    for (const char* id : {"waveshare-4in2-v1", "waveshare-7in5-v2"}) {
        Station station(id, {}, {.reset_loses_ram = true});
        station.refresh();
        station.engine->sleep();
        station.invert(spot);
        station.refresh();
        EXPECT_EQ(station.last_refresh().kind, Mode::Partial);
        EXPECT_EQ(station.last_refresh().window, whole(station.size()));
        EXPECT_TRUE(station.shows_the_frame());
    }
}

TEST(Windows, AChangeThatIsUndoneInTimeCausesNoRefresh) {
    Station station(mono);
    warm_up(station);
    station.invert(spot);
    station.invert(spot);
    station.settle();
    EXPECT_EQ(station.counters().refreshes, 0U);
}

TEST(Windows, MirroringIsASettingInEveryRotation) {
    Station station(mono, {.mirror = true});
    for (const Rotation rotation : {Rotation::None, Rotation::Quarter, Rotation::ThreeQuarters}) {
        station.restart(rotation);
        for (const int y : {1, 20}) {
            station.invert({1, y, 9, 5});
            station.refresh();
            EXPECT_TRUE(station.shows_the_frame());
        }
    }
}

TEST(Windows, AOnePixelBorderShowsAtEverySourceOffset) {
    for (const int offset : {0, 8, 16}) {
        Panel panel = panel_called("gdem0097z61");
        std::erase_if(panel.init, [](const Step& step) { return step.command == 0x21; });
        panel.first_source = panel.ram_offset = offset;
        VirtualClock clock;
        emulator::Emulator chip(emulator::model_of(panel), clock);
        Engine engine(panel, {}, chip, clock, {}, [](const std::string&) {});
        Frame frame(panel.size, Ink::Black);
        frame.fill({1, 1, panel.size.width - 2, panel.size.height - 2}, Ink::White);
        for (const Mode mode : {Mode::Full, Mode::Partial}) {
            frame.at(3, static_cast<int>(mode)) = Ink::Black;
            engine.show_now(frame, mode);
            EXPECT_TRUE(chip.glass() == frame) << offset;
        }
    }
}

TEST(Modes, RedSurvivesAPartialAndAChangeOfRedIsFull) {
    Station station("gdem0097z61");
    station.paint({0, 0, 20, 40}, Ink::Red);
    station.refresh();
    station.invert({20, 10, 9, 9});
    station.refresh(Mode::Partial);
    station.log.clear();
    EXPECT_EQ(station.last_refresh().kind, Mode::Partial);
    EXPECT_TRUE(station.shows_the_frame());

    station.paint({0, 0, 1, 1}, Ink::White);
    station.refresh(Mode::Partial);
    EXPECT_EQ(station.last_refresh().kind, Mode::Full);
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("not black and white alone")));
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Modes, AnUnprovenModeIsUsedOnlyByNameAndWithAWarning) {
    for (const char* id : {"depg0150bss810f7", "gdem0097z61", "waveshare-7in5b-v2"}) {
        Station station(id);
        station.refresh();
        station.invert(spot);
        station.refresh();
        EXPECT_EQ(station.count(Mode::Partial), 0U);
        EXPECT_THAT(station.log, ElementsAre());
        station.invert(spot);
        station.refresh(Mode::Partial);
        EXPECT_EQ(station.count(Mode::Partial), 1U);
        EXPECT_THAT(station.log, ElementsAre(HasSubstr("unproven")));
    }
}

TEST(Modes, NamingAWholeGlassModeRefreshesThoughNothingChanged) {
    Station station(mono);
    warm_up(station);
    station.refresh(Mode::Partial);
    EXPECT_EQ(station.counters().refreshes, 0U);
    station.refresh(Mode::Fast);
    EXPECT_EQ(station.counters().refreshes, 1U);
}

TEST(Modes, GraysStayUntilPixelsChange) {
    Station station(mono);
    station.paint(spot, Ink::LightGray);
    station.refresh(Mode::Gray);
    station.damage(whole(station.size()));
    station.refresh();
    station.pass(1min);
    EXPECT_TRUE(station.shows_the_frame());
    EXPECT_EQ(station.counters().refreshes, 1U);
}

TEST(Modes, ANewModeAppliesToWhatWasDrawnAtTheNextRequest) {
    Station station(mono);
    station.paint(spot, Ink::LightGray);
    station.refresh();
    EXPECT_FALSE(station.shows_the_frame());
    station.presenter->set_mode(Mode::Gray);
    station.refresh();
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Modes, TheCleanPassIsARefreshOfItsOwn) {
    Station station("gdep0565d90");
    station.paint(spot, Ink::Orange);
    station.engine->clean_next();
    station.refresh();
    EXPECT_EQ(station.counters().refreshes, 2U);
    station.refresh(Mode::Full);
    EXPECT_EQ(station.counters().refreshes, 3U);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Modes, ASequenceAroundTheRefreshIsUndoneBeforeTheNext) {
    Station station("inky-impression-7in3-spectra6");
    ASSERT_EQ(station.refresh(Mode::Full), 0);
    const Bytes first = station.wire.commands;
    ASSERT_EQ(station.refresh(Mode::Full), 0);
    EXPECT_EQ(station.wire.commands, first);
}

TEST(Modes, WhereTheVendorSendsNo22NeitherDoWeEvenAfterReadingTheTemperature) {
    Station station("waveshare-2in13b-v4", {.thermometer = parse_thermometer("controller", 0)});
    ASSERT_EQ(station.refresh(Mode::Full), 0);
    const Bytes& sent = station.wire.commands;
    const auto soft_reset = std::find(sent.rbegin(), sent.rend(), 0x12);
    EXPECT_EQ(std::count(sent.rbegin(), soft_reset, 0x22), 0);
}

TEST(Requests, MergeIntoTheStrongestMode) {
    Station station(mono);
    warm_up(station);
    station.invert(spot);
    station.presenter->request(std::array{Mode::Full, Mode::Fast, Mode::Partial, Mode::Auto}, 70);
    station.settle();
    EXPECT_EQ(station.count(Mode::Full), 2U);
    EXPECT_EQ(station.counters().refreshes, 1U);
    EXPECT_THAT(station.results, testing::Contains(Pair(70, 0)));
}

TEST(Requests, ForAModeThatThePanelLacksFailAtOnce) {
    Station station("gdep0565d90");
    EXPECT_EQ(station.refresh(Mode::Gray), EOPNOTSUPP);
    EXPECT_EQ(station.counters().transfers, 0U);
    EXPECT_EQ(station.refresh(), 0);
}

TEST(Bursts, AreMergedOnceDrawingSettles) {
    Station station(mono);
    warm_up(station);
    for (int row = 0; row < 5; ++row) {
        station.invert({0, row, 50, 1});
        station.pass(40ms);
    }
    EXPECT_EQ(station.counters().refreshes, 0U);
    station.pass(30ms);
    EXPECT_EQ(station.counters().refreshes, 1U);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Bursts, AWholeFrameDoesNotWaitToSettle) {
    Station station(mono);
    warm_up(station);
    station.invert(spot);
    station.presenter->finish_frame();
    const Time finished = station.clock.now();
    station.settle();
    EXPECT_EQ(station.last_refresh().start, finished);
}

TEST(Bursts, ThatNeverSettleAreShownWithinTheBound) {
    Station station(mono);
    warm_up(station);
    const Time start = station.clock.now();
    for (int row = 0; station.counters().refreshes == 0 && row < 100; ++row) {
        station.invert({0, row, 50, 1});
        station.pass(10ms);
    }
    ASSERT_EQ(station.counters().refreshes, 1U);
    EXPECT_LT(station.last_refresh().start - start, 310ms);
}

TEST(Bursts, TenThousandRectanglesEndWithTheGlassEqualToTheFrame) {
    Station station(mono);
    std::mt19937 random(7);
    const auto below = [&random](int limit) { return static_cast<int>(random() % limit); };
    for (int count = 0; count < 10'000; ++count) {
        station.invert({below(120), below(290), 1 + below(8), 1 + below(6)});
        station.pass(1ms);
    }
    station.settle();
    EXPECT_TRUE(station.shows_the_frame());
    EXPECT_LT(station.counters().refreshes, 50U);
}

}  // namespace
}  // namespace epd::test
