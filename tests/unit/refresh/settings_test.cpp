// SPDX-License-Identifier: MIT
#include "setup/settings_file.hpp"

#include <gmock/gmock.h>

#include "base/file.hpp"
#include "support/support.hpp"

namespace epd::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

UserSettings parsed(std::string_view text) {
    UserSettings settings;
    parse_settings(text, "/etc/epd/epd.toml", settings);
    return settings;
}

std::string refusal(std::string_view text) {
    return error_of([text] { parsed(text); });
}

TEST(Settings, Format1OpensWhole) {
    const UserSettings got =
        parsed(read_file(EPD_SOURCE_DIR "/tests/unit/refresh/format-1.toml", 4096));
    EXPECT_EQ(got.mode, Mode::Fast);
    EXPECT_TRUE(got.mirror && got.clear_on_exit && !got.save_state);
    EXPECT_EQ(got.palette, "/etc/epd/inks.toml");
    EXPECT_THAT(got.waveforms, ElementsAre("/etc/epd/quick.toml", "by-name"));

    const DitherOptions& picture = got.picture;
    EXPECT_EQ(std::tie(picture.method, picture.intent), std::tuple(Dither::None, Intent::Photo));
    EXPECT_EQ(std::tie(picture.saturation, picture.contrast, picture.brightness),
              std::tuple(1.5F, 2.0F, 0.5F));

    const Care& care = got.care;
    EXPECT_EQ(std::tie(care.ghost_budget, care.ghost_cap), std::tuple(7, 9));
    EXPECT_EQ(std::tie(care.pause, care.settle, care.settle_limit), std::tuple(2s, 10ms, 90ms));
    EXPECT_EQ(std::tie(care.power_off_after, care.sleep_after, care.maintain_after),
              std::tuple(1s, 1min, 12h));
    EXPECT_EQ(care.full_interval, 3min);
    EXPECT_TRUE(care.strict && care.clean_pass);

    EXPECT_EQ(std::tie(got.timing.step_limit, got.timing.shortest_full), std::tuple(4s, 0s));
    EXPECT_EQ(got.timing.refresh_limit, 90s);
    EXPECT_EQ(describe(got.thermometer), "thermal:cpu-thermal");
    EXPECT_EQ(got.thermometer.offset, -12.5);
    EXPECT_TRUE((got.wiring == WiringChoice{"inky", "/dev/spidev1.0", "pio", "5", "GPIO6", "7",
                                            "none", "9", 2'000'000, 10ms, true}));
}

TEST(Settings, MistakesNameFileLineAndCause) {
    EXPECT_THAT(refusal("[care]\nghost_buget = 3"),
                AllOf(HasSubstr("epd.toml:2"), HasSubstr("ghost_budget")));
    EXPECT_THAT(refusal("[care]\nghost_budget = 9\nghost_cap = 3"), HasSubstr("epd.toml:3"));
    EXPECT_THAT(refusal("\n[temperature]\nsource = 'warm'"),
                AllOf(HasSubstr("epd.toml:3"), HasSubstr("no temperature source")));
    EXPECT_THAT(refusal("format = 2"), HasSubstr("format"));
}

TEST(Settings, ABudgetOrACapAloneTakesTheOtherAlong) {
    EXPECT_EQ(parsed("[care]\nghost_budget = 200").care.ghost_cap, 200);
    EXPECT_EQ(parsed("[care]\nghost_cap = 5").care.ghost_budget, 5);
}

TEST(Settings, TheDisplaysFileWinsOverThePanelsAndThatOverTheCommonOne) {
    const ScratchFolder folder;
    std::filesystem::create_directory(folder / "displays");
    replace_file(folder / "epd.toml", "mirror = true\n[care]\npause = '1 s'\nghost_budget = 1");
    replace_file(folder / "displays/p.toml", "[care]\npause = '2 s'\nghost_budget = 2");
    replace_file(folder / "displays/epd1.toml", "[care]\nghost_budget = 3");
    const UserSettings settings = load_settings("p", "epd1", folder.path());
    EXPECT_TRUE(settings.mirror);
    EXPECT_EQ(settings.care.pause, 2s);
    EXPECT_EQ(settings.care.ghost_budget, 3);
}

TEST(WiringChoice, FlagsOverrideSettingsWhichOverrideTheBoard) {
    const Catalog catalog("/nonexistent");
    const Wiring wiring =
        choose_wiring({}, {.board = "waveshare", .dc = "5", .reset = "6"},
                      {.reset = "GPIO7", .power = "none", .chip_select = "9"}, catalog);
    const Pin stock = catalog.board("waveshare").busy.at(0);
    EXPECT_EQ(std::tie(wiring.dc.at(0).chip, wiring.dc.at(0).line), std::tuple(stock.chip, "5"));
    EXPECT_EQ(std::tie(wiring.reset.at(0).chip, wiring.reset.at(0).line), std::tuple("", "GPIO7"));
    EXPECT_EQ(wiring.busy.at(0).line, "24");
    EXPECT_FALSE(wiring.power);
    EXPECT_EQ(wiring.chip_select->chip, stock.chip);
}

TEST(WiringChoice, APanelTakesOfABoardWhatItNeeds) {
    const Catalog catalog("/nonexistent");
    const auto wiring_of = [&](const char* panel, const WiringChoice& flags) {
        return fit_wiring(choose_wiring({}, {.board = "waveshare"}, flags, catalog),
                          catalog.panel(panel));
    };
    EXPECT_TRUE(wiring_of("waveshare-5in79", {}).chip_selects.empty());
    const Wiring pair = wiring_of("waveshare-13in3e", {.chip_select = "5, 6"});
    EXPECT_EQ(pair.chip_selects.at(0).line + pair.chip_selects.at(1).line, "56");
    EXPECT_FALSE(pair.longest_reset);
    const Wiring shades = wiring_of("it8951-6in", {});
    EXPECT_TRUE(shades.dc.empty() && !shades.power && !shades.busy_pulled_up);
    EXPECT_EQ(shades.spi_hz, 12'500'000U);
    EXPECT_THAT(error_of([&] { wiring_of("waveshare-13in3e", {.chip_select = "5,"}); }),
                HasSubstr("with commas between them"));
}

TEST(WiringChoice, PinsForOneBoardDoNotLeakToAnother) {
    const Catalog catalog("/nonexistent");
    EXPECT_EQ(choose_wiring({}, {.board = "waveshare", .dc = "5"}, {.board = "inky"}, catalog)
                  .dc.at(0)
                  .line,
              "22");
    EXPECT_THAT(error_of([&] { choose_wiring({}, {}, {.dc = "5"}, catalog); }),
                HasSubstr("--board"));
}

}  // namespace
}  // namespace epd::test
