// SPDX-License-Identifier: MIT
#include "epd/screen.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "base/file.hpp"
#include "image/picture_file.hpp"
#include "support/support.hpp"

namespace epd::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

class ScreenTest : public testing::Test {
protected:
    Screen open(int rotation = 0) const {
        return Screen({.panel = "gdem0097z61", .emulate = folder.path(), .rotation = rotation});
    }

    Image glass() const { return load_picture(folder / "glass.png"); }

    ScratchFolder folder;
    Image expected{{88, 184}, nominal(Ink::White)};
};

TEST_F(ScreenTest, TellsWhatItIs) {
    const Screen screen = open(90);
    EXPECT_EQ(screen.panel(), "gdem0097z61");
    EXPECT_EQ(screen.size(), (Size{184, 88}));
    EXPECT_EQ(screen.rotation(), 90);
    EXPECT_THAT(screen.modes(), ElementsAre(Mode::Full, Mode::Partial));
    ASSERT_EQ(screen.inks().size(), 3U);
    EXPECT_EQ(screen.inks()[2].name, "red");
    EXPECT_EQ(screen.inks()[2].nominal, 0xFF0000U);
}

TEST_F(ScreenTest, ShowsEachFormatWithAStrideIntoARectangleAndKeepsTheRest) {
    Screen screen = open();
    screen.clear();
    const std::vector<std::uint8_t> gray = {0, 255, 9, 255, 0};
    const std::vector<std::uint8_t> rgb = {255, 0, 0, 9, 9, 0, 0, 0};
    const std::vector<std::uint8_t> rgba = {0, 0, 0, 0, 255, 0, 0, 255};
    screen.show({gray, {2, 2}, Screen::Format::Gray, 3}, {.area = Rect{1, 1, 2, 2}});
    screen.show({rgb, {1, 2}, Screen::Format::Rgb, 5}, {.area = Rect{10, 20, 1, 2}});
    screen.show({rgba, {2, 1}, Screen::Format::Rgba}, {.area = Rect{86, 183, 2, 1}});

    expected.at(1, 1) = expected.at(2, 2) = expected.at(10, 21) = nominal(Ink::Black);
    expected.at(10, 20) = expected.at(87, 183) = nominal(Ink::Red);
    EXPECT_TRUE(glass() == expected);
}

TEST_F(ScreenTest, TurnsRectanglesAndReadsTheGlassBackAsItWasDrawn) {
    Screen screen = open(90);
    screen.clear();
    const std::vector<std::uint8_t> pair = {255, 0, 0, 0, 0, 0};
    screen.show({pair, {2, 1}}, {.area = Rect{0, 0, 2, 1}});
    expected.at(87, 0) = nominal(Ink::Red);
    expected.at(87, 1) = nominal(Ink::Black);
    EXPECT_TRUE(glass() == expected);

    std::vector<std::uint8_t> drawn(3 * 184 * 88, 255);
    std::ranges::copy(pair, drawn.begin());
    EXPECT_TRUE(screen.glass() == drawn);
}

TEST_F(ScreenTest, ShowsAFileWithOptionsAndSleepsWhenItEnds) {
    expected.at(0, 0) = nominal(Ink::Red);
    save_png(folder / "dot.png", expected);
    {
        Screen screen = open();
        screen.show(folder / "dot.png", {.mode = Mode::Partial, .mirror = true});
        EXPECT_THAT(screen.take_warnings(), HasSubstr("so the refresh is full"));
        EXPECT_EQ(screen.take_warnings(), "");
        EXPECT_THAT(screen.status(), HasSubstr("\"glass_known\": true"));
    }
    std::swap(expected.at(0, 0), expected.at(87, 0));
    EXPECT_TRUE(glass() == expected);
    EXPECT_THAT(read_file(folder / "report.json", 4096), HasSubstr("\"asleep\": true"));
}

TEST_F(ScreenTest, NamesEachMistakeAndGoesOnWorking) {
    Screen screen = open();
    const std::vector<std::uint8_t> bytes(12);
    const auto refusal = [&](Size size, std::size_t stride, const Screen::ShowOptions& options) {
        return error_of([&] { screen.show({bytes, size, Screen::Format::Rgb, stride}, options); });
    };
    EXPECT_THAT(error_of([&] { screen.glass(); }), HasSubstr("not known"));
    EXPECT_THAT(error_of([&] { screen.show("nowhere.png"); }), HasSubstr("nowhere.png"));
    EXPECT_THAT(refusal({2, 2}, 7, {}), HasSubstr("too few"));
    EXPECT_THAT(refusal({2, 2}, 5, {}), HasSubstr("stride of 5"));
    EXPECT_THAT(refusal({-2, 2}, 0, {}), HasSubstr("-2x2"));
    EXPECT_THAT(refusal({2, 2}, 0, {.area = Rect{87, 0, 2, 2}}), HasSubstr("88x184"));
    EXPECT_THAT(refusal({2, 2}, 0, {.area = Rect{}}), HasSubstr("empty"));
    EXPECT_THAT(refusal({2, 2}, 0, {.mode = Mode::Gray}), HasSubstr("no gray mode"));
    EXPECT_THAT(refusal({2, 2}, 0, {.rotate = 45}), HasSubstr("45"));
    EXPECT_THAT(refusal({2, 2}, 0, {.contrast = NAN}), HasSubstr("contrast"));
    EXPECT_EQ(refusal({2, 2}, 0, {}), "no error");
}

TEST_F(ScreenTest, InCAStructureMayGrowOnlyByZeros) {
    struct {
        epd_open_options known = EPD_OPEN_OPTIONS_INIT;
        std::uint64_t later = 1;
    } options;
    options.known.panel = "gdem0097z61";
    options.known.emulate = folder.path().c_str();
    epd_screen* screen = nullptr;
    for (const std::size_t size : {std::size_t{0}, sizeof options}) {
        options.known.size = size;
        EXPECT_EQ(epd_open(&options.known, &screen), EPD_INVALID);
        EXPECT_THAT(epd_error(), HasSubstr(size == 0 ? "_INIT" : "update it"));
    }
    options.later = 0;
    ASSERT_EQ(epd_open(&options.known, &screen), EPD_OK);
    EXPECT_EQ(epd_close(screen), EPD_OK);
}

TEST_F(ScreenTest, InCErrorsAreCodesAndRowsMayRunUpwards) {
    epd_open_options options = EPD_OPEN_OPTIONS_INIT;
    options.panel = "gdem0097z6";
    options.emulate = folder.path().c_str();
    epd_screen* screen = nullptr;
    EXPECT_EQ(epd_open(&options, &screen), EPD_FAILED);
    EXPECT_THAT(epd_error(), HasSubstr("did you mean gdem0097z61"));
    EXPECT_EQ(epd_clear(screen), EPD_INVALID);
    EXPECT_EQ(epd_open(&options, nullptr), EPD_INVALID);

    options.panel = "gdem0097z61";
    ASSERT_EQ(epd_open(&options, &screen), EPD_OK);
    EXPECT_EQ(epd_show(screen, nullptr, nullptr), EPD_INVALID);
    EXPECT_EQ(epd_show_file(screen, nullptr, nullptr), EPD_INVALID);
    EXPECT_EQ(epd_status(screen, nullptr), EPD_INVALID);
    EXPECT_EQ(epd_read_glass(screen, nullptr, 1), EPD_INVALID);

    std::vector<std::uint8_t> gray(88 * 184, 255);
    gray[0] = 0;
    const epd_pixels upwards{sizeof upwards, &gray[88 * 183], -88, 88, 184, EPD_GRAY, 0};
    EXPECT_EQ(epd_show(screen, &upwards, nullptr), EPD_OK);
    EXPECT_EQ(epd_close(screen), EPD_OK);
    expected.at(0, 183) = nominal(Ink::Black);
    EXPECT_TRUE(glass() == expected);
}

}  // namespace
}  // namespace epd::test
