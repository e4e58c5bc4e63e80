// SPDX-License-Identifier: MIT
// Glass with sixteen grays.
#include <cerrno>
#include <random>

#include "emulator/model_of.hpp"
#include "refresh/station.hpp"

namespace epd::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

const std::string six_inch = "it8951-6in";
constexpr Rect letter{96, 64, 8, 16};
constexpr Rect photo{400, 300, 160, 100};

constexpr int init = 0;
constexpr int du = 1;
constexpr int gc16 = 2;

/// The waveforms of the refreshes since the last call.
std::vector<int> take_waveforms(Station& station) {
    EXPECT_TRUE(station.shows_the_frame());
    std::vector<int> numbers;
    for (const emulator::Refresh& refresh : station.chip.report().refreshes) {
        numbers.push_back(refresh.registers.at(0x34).front());
    }
    station.chip.clear_report();
    return numbers;
}

void paint_ramp(Station& station, Rect area) {
    for (int level = 0; level < shade_count; ++level) {
        const int width = area.width / shade_count;
        station.paint({area.x + level * width, area.y, width, area.height}, shade(level));
    }
}

void type_letters(Station& station, Rect area, int count) {
    for (int i = 0; i < count; ++i) {
        station.type_in(area);
        station.settle();
    }
}

class Shades : public testing::Test {
protected:
    Shades() {
        paint_ramp(station, photo);
        station.refresh();
        EXPECT_THAT(take_waveforms(station), ElementsAre(init, gc16));
    }

    Station station{six_inch};
    /// On this board.
    static constexpr int a2 = 4;
};

TEST_F(Shades, EachChangeGetsTheWaveformThatSuitsIt) {
    station.invert(letter);
    station.settle();
    EXPECT_EQ(station.last_refresh().window, letter);
    EXPECT_THAT(take_waveforms(station), ElementsAre(a2));

    station.paint({416, 320, 32, 32}, Ink::Black);
    station.settle();
    EXPECT_THAT(take_waveforms(station), ElementsAre(du));

    station.invert(letter);
    station.paint({500, 330, 3, 3}, shade(7));
    station.settle();
    EXPECT_EQ(station.last_refresh().window, (Rect{480, 320, 32, 32}));
    EXPECT_THAT(take_waveforms(station), ElementsAre(a2, gc16));
}

TEST_F(Shades, QuickWindowsOnEitherSideOfAPhotoLeaveItAlone) {
    station.invert({376, 310, 8, 8});
    station.invert({584, 380, 8, 8});
    station.settle();
    EXPECT_THAT(take_waveforms(station), ElementsAre(a2, a2));
}

TEST_F(Shades, APauseCleansOnlyTheWornRegions) {
    type_letters(station, {696, 40, 8, 16}, 5);
    type_letters(station, letter, 25);
    EXPECT_EQ(take_waveforms(station), std::vector<int>(30, a2));
    station.pass(6s);
    EXPECT_EQ(station.last_refresh().window, (Rect{96, 64, 32, 32}));
    EXPECT_THAT(take_waveforms(station), ElementsAre(gc16));
    EXPECT_EQ(station.engine->history().worst_wear(), 5);
    station.pass(1h);
    EXPECT_THAT(take_waveforms(station), ElementsAre());
}

TEST_F(Shades, TypingThatNeverPausesIsCleanedInItsRegionAtTheCap) {
    type_letters(station, letter, 51);
    EXPECT_EQ(station.last_refresh().window, (Rect{96, 64, 32, 32}));
    EXPECT_EQ(station.count(Mode::Partial), 50U);
    EXPECT_EQ(station.count(Mode::Full), 1U);
}

TEST_F(Shades, ANewProcessGoesOnFromStandbyUnlessTheChipHasBeenReset) {
    for (const bool cut : {false, true, false}) {
        station.presenter->shut_down();
        if (cut) {
            station.chip.cut_power();
            station.chip.settle();
        }
        station.invert(letter);
        station.restart();
        station.settle();
        EXPECT_EQ(station.counters().resets, cut ? 1U : 0U);
        EXPECT_EQ(take_waveforms(station), (cut ? std::vector{init, gc16} : std::vector{a2}));
    }
    EXPECT_EQ(station.count(Mode::Full), 2U);
}

TEST_F(Shades, ANewVcomIsSetBeforeTheNextRefresh) {
    station.presenter->shut_down();
    station.panel.vcom = station.chip.quirks().vcom = 2100;
    station.invert(letter);
    station.restart();
    station.settle();
    EXPECT_TRUE(station.shows_the_frame());
}

TEST_F(Shades, AnUpdateNeverRunsWithTheVcomOfAChipThatHasStartedAnew) {
    for (int at = 1; at < 30; ++at) {
        station.chip.clear_report();
        station.chip.faults().power_cut_at = at;
        station.invert(letter);
        EXPECT_EQ(station.refresh(), 0);
        for (const emulator::Refresh& refresh : station.chip.report().refreshes) {
            EXPECT_EQ(refresh.registers.at(0x39), high_first({test_vcom})) << at;
        }
        EXPECT_TRUE(station.chip.glass() == station.wanted) << at;
    }
}

TEST_F(Shades, TheCleanPassIsInit) {
    station.engine->clean_next();
    station.refresh(Mode::Full);
    EXPECT_THAT(take_waveforms(station), ElementsAre(init, gc16));
}

TEST_F(Shades, RandomGraysAndTextAreRightHoweverTheChipTellsTheEnd) {
    std::mt19937 random(3);
    const auto below = [&random](int limit) { return static_cast<int>(random() % limit); };
    for (int step = 0; step < 300; ++step) {
        station.chip.quirks().ready_during_refresh = step % 2 == 0;
        for (int count = 1 + below(7); count > 0; --count) {
            station.paint({below(700), below(520), 1 + below(100), 1 + below(80)},
                          shade(below(3) == 0 ? below(shade_count) : 15 * below(2)));
        }
        station.settle();
        station.pass(below(20) == 0 ? 20s : 0s);
        ASSERT_TRUE(station.shows_the_frame()) << step;
    }
}

TEST(It8951Boards, EachGetsItsOwnNumberForA2AndAnUnknownOneGetsDu) {
    for (const auto& [id, quickest] :
         {std::pair("it8951-9in7", 6), std::pair("it8951-13in3", du)}) {
        Station station(id);
        station.refresh();
        station.chip.clear_report();
        station.invert(letter);
        station.settle();
        EXPECT_THAT(take_waveforms(station), ElementsAre(quickest)) << id;
    }
}

/// What a panel of this name makes of that board, which must then not have been refreshed.
std::string refusal(Panel named, const std::string& fitted) {
    VirtualClock clock;
    emulator::Emulator chip(emulator::model_of(panel_called(fitted)), clock);
    const Frame black(named.size, Ink::Black);
    Engine engine(std::move(named), {}, chip, clock, {}, {});
    std::string error = error_of([&] { engine.show_now(black, Mode::Full); });
    EXPECT_EQ(chip.report().counters.refreshes, 0U);
    EXPECT_THAT(chip.report().violations, testing::Each(testing::Not(HasSubstr("OTP"))));
    return error;
}

TEST(It8951Boards, AreCheckedAgainstTheNamedPanel) {
    EXPECT_THAT(refusal(panel_called("it8951-6in-hd"), six_inch), HasSubstr("drives 800x600"));
    EXPECT_THAT(refusal(panel_called("it8951-7in8"), "it8951-10in3"),
                AllOf(HasSubstr("M841_TFA5210"), HasSubstr("M841_TFA2812")));
    EXPECT_THAT(refusal(panel_called(six_inch), "waveshare-7in3g"), HasSubstr("wrong panel"));
}

TEST(It8951Boards, ShowNothingWithoutAVcom) {
    Panel panel = panel_called(six_inch);
    panel.vcom.reset();
    EXPECT_THAT(refusal(panel, six_inch), HasSubstr("printed on its cable"));
}

}  // namespace
}  // namespace epd::test
