// SPDX-License-Identifier: MIT
#include <random>

#include "refresh/station.hpp"

namespace epd::test {
namespace {

/// Dots of a picture that darkens from `lightest` to `darkest` percent of black.
void paint_photo(Station& station, Rect area, unsigned seed, int lightest, int darkest) {
    std::mt19937 random(seed);
    for (int y = area.y; y < bottom(area); ++y) {
        const int tone = lightest + (darkest - lightest) * (y - area.y) / area.height;
        for (int x = area.x; x < right(area); ++x) {
            station.paint({x, y, 1, 1},
                          static_cast<int>(random() % 100) < tone ? Ink::Black : Ink::White);
        }
    }
}

/// Lines of letters as dense as any font's, `pitch` apart and scrolled up by `scroll` pixels.
void paint_text(Station& station, int pitch, int scroll, Ink ink, Ink paper) {
    const Size size = station.size();
    for (int y = 0; y < size.height; ++y) {
        std::minstd_rand random(y + scroll + 1);
        random.discard(3);
        for (int x = 0; x < size.width; ++x) {
            const bool stroke = (y + scroll) % pitch < pitch - 1 && random() % 100 < 40;
            station.paint({x, y, 1, 1}, stroke ? ink : paper);
        }
    }
}

Mode kind_of_next(Station& station, Mode mode = Mode::Auto) {
    EXPECT_EQ(station.refresh(mode), 0);
    EXPECT_TRUE(station.shows_the_frame());
    return station.last_refresh().kind;
}

TEST(NewPicture, OverMostOfTheGlassIsAFullRefreshUnlessPartialIsNamed) {
    Station station(mono);
    const Rect all = whole(station.size());
    station.refresh();
    paint_photo(station, all, 1, 15, 80);
    EXPECT_EQ(kind_of_next(station), Mode::Full);
    paint_photo(station, {0, 0, all.width, all.height / 3}, 2, 30, 60);
    EXPECT_EQ(kind_of_next(station), Mode::Partial);
    paint_photo(station, all, 3, 80, 15);
    EXPECT_EQ(kind_of_next(station, Mode::Partial), Mode::Partial);
    station.paint(all, Ink::White);
    EXPECT_EQ(kind_of_next(station), Mode::Full);
    station.paint(all, Ink::Black);
    EXPECT_EQ(kind_of_next(station), Mode::Full);
}

TEST(NewPicture, ScrollingTextIsNone) {
    for (const Rotation rotation : {Rotation::None, Rotation::Quarter}) {
        for (const auto& [ink, paper] :
             {std::pair(Ink::Black, Ink::White), {Ink::White, Ink::Black}}) {
            Station station(mono);
            station.restart(rotation);
            for (const int pitch : {8, 19}) {
                paint_text(station, pitch, 0, ink, paper);
                station.refresh(Mode::Full);
                for (const int scroll : {pitch, pitch + 3, 100 * pitch}) {
                    paint_text(station, pitch, scroll, ink, paper);
                    EXPECT_EQ(kind_of_next(station), Mode::Partial) << pitch << ' ' << scroll;
                }
            }
        }
    }
}

TEST(NewPicture, InsideTheIntervalIsShownAtOnceAndCleanedUpAfterIt) {
    Station station(mono);
    station.refresh();
    paint_photo(station, whole(station.size()), 1, 15, 80);
    station.pass(1s);
    EXPECT_EQ(station.last_refresh().kind, Mode::Partial);
    EXPECT_TRUE(station.shows_the_frame());
    station.pass(11s);
    EXPECT_EQ(station.last_refresh().kind, Mode::Full);
}

}  // namespace

}  // namespace epd::test
