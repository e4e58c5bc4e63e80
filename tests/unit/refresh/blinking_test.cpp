// SPDX-License-Identifier: MIT
#include "refresh/station.hpp"

namespace epd::test {
namespace {

constexpr Rect cursor{40, 70, 8, 16};

/// Returns how many refreshes that took.
std::uint64_t blink(Station& station, Duration length) {
    const std::uint64_t before = station.counters().refreshes;
    for (const Time end = station.clock.now() + length; station.clock.now() < end;) {
        station.invert(cursor);
        station.pass(500ms);
    }
    return station.counters().refreshes - before;
}

TEST(Blinking, IsNamedOnceAndRefreshedEverMoreRarely) {
    Station station(mono);
    station.restart(Rotation::Half);
    station.refresh();
    EXPECT_LE(blink(station, 20s), 11U);
    EXPECT_LE(blink(station, 5min), 6U);
    EXPECT_LE(blink(station, 5min), 1U);
    EXPECT_TRUE(station.chip.asleep());
    EXPECT_THAT(station.log, testing::ElementsAre(testing::HasSubstr("32,40,32,64 only blinks")));
}

TEST(Blinking, LosesNeitherLastState) {
    for (const Duration length : {60'000ms, 60'500ms, 61'000ms}) {
        Station station(mono);
        station.refresh();
        blink(station, length);
        station.pass(11s);
        EXPECT_TRUE(station.shows_the_frame());
        station.invert(cursor);
        station.pass(100ms);
        EXPECT_TRUE(station.shows_the_frame()) << "a region that has stopped is forgiven";
    }
}

TEST(Blinking, HoldsUpNeitherOtherDrawingNorARequest) {
    Station station(mono);
    station.refresh();
    blink(station, 2min);
    station.type_in({0, 200, 8, 8});
    station.pass(100ms);
    EXPECT_TRUE(station.shows_the_frame());
    EXPECT_EQ(blink(station, 5s), 0U);
    station.invert(cursor);
    station.refresh();
    EXPECT_TRUE(station.shows_the_frame());
    station.type_in({48, 70, 8, 8});
    station.pass(100ms);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Blinking, ASlowChangeBetweenTwoStatesIsNone) {
    Station station(mono);
    station.refresh();
    for (int round = 0; round < 15; ++round) {
        station.invert(cursor);
        station.pass(100ms);
        ASSERT_TRUE(station.shows_the_frame());
        station.pass(30s);
    }
    EXPECT_THAT(station.log, testing::IsEmpty());
}

}  // namespace

}  // namespace epd::test
