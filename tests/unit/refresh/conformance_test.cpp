// SPDX-License-Identifier: MIT
// What every shipped panel must do. No test here knows any panel by name.
#include <cerrno>
#include <random>

#include "base/mode.hpp"
#include "refresh/station.hpp"

namespace epd::test {
namespace {

constexpr std::array rotations = {Rotation::None, Rotation::Quarter, Rotation::Half,
                                  Rotation::ThreeQuarters};

/// One of the combinations of what the datasheets leave open.
emulator::Quirks quirks_numbered(unsigned bits) {
    const auto bit = [bits](int index) { return (bits >> index & 1) != 0; };
    return {.seed = bits + 1,
            .swap_planes = bit(0),
            .other_ram_after_partials = bit(1),
            .sleep_loses_ram = bit(2),
            .reset_loses_ram = bit(3),
            .soft_reset_loses_ram = bit(4),
            .reset_loses_registers = bit(5),
            .busy_needs_status = bit(6),
            .busy_after_power_off = bit(7),
            .ready_during_refresh = bit(9),
            .power_line = bit(8),
            .longest_reset = 5ms};
}

/// Of one update from sleep to sleep.
Duration stated_delays(const Panel& panel, const Recipe& recipe) {
    const Waits& waits = recipe.waits;
    Duration sum = waits.before_reset +
                   panel.reset_pulses * (waits.reset_pulse + waits.after_reset) +
                   waits.after_ready + waits.after_power_on + waits.after_refresh +
                   waits.after_power_off + (panel.chip.idles_high() ? 0s : waits.after_soft_reset);
    for (const Sequence* sequence : {&panel.init, &recipe.setup, &panel.after_power_on,
                                     &panel.after_power_off, &panel.before_sleep}) {
        for (const Step& step : *sequence) {
            sum += step.delay * (recipe.restarts ? 2 : 1) + waits.before_command;
        }
    }
    // The pixels, power on, the refresh, power off and sleep.
    return sum + (4 + std::ssize(sectors_of(panel))) * waits.before_command;
}

/// For a 32x16 partial. Some chips need more than the rest, as panels.md says.
std::size_t most_bytes(const Panel& panel) {
    if (panel.chip.has_shades()) {
        return 32 * 16 / 2 + 130;
    }
    if (panel.chip.whole_frames && !panel.split.sectors.empty()) {
        return 3 * panel.size.height * panel.split.sectors[0].area.width / 8 + 32;
    }
    if (panel.chip.whole_frames) {
        return 2 * panel.size.height * ((panel.size.width + 7) / 8) + 32;
    }
    if (panel.chip.family == Family::Ssd16xx && panel.chip.window_x_bytes == 2) {
        return 216;
    }
    return panel.chip.windows == Windows::Headed || panel.modes.at(Mode::Partial).restarts ? 256
                                                                                           : 213;
}

/// No field driver proves an unproven partial without its vendor's wait, nor that of the 10.85".
Duration least_delay(const Panel& panel, bool powers_on) {
    const Recipe& partial = panel.modes.at(Mode::Partial);
    if (panel.chip.whole_frames && !panel.split.sectors.empty()) {
        return partial.waits.after_refresh + (powers_on ? partial.waits.after_power_on : 0s);
    }
    return (partial.restarts ? 1ms : 0ms) +
           (partial.unproven.empty() ? 0s : partial.waits.after_refresh);
}

/// Applies random operations to a station.
class Monkey {
public:
    Monkey(Station& station, unsigned seed) : station_(station), random_(seed) {}

    /// Returns what it did.
    std::string act() {
        switch (below(20)) {
        case 0:
            station_.pass(below(2) == 0 ? 1s : 20s);
            return "rest";
        case 1:
            station_.presenter->shut_down();
            return reboot("restart");
        case 2:
            return reboot("kill");
        case 3:
            station_.chip.cut_power();
            return reboot("power cut");
        case 4:
            station_.presenter->set_mode(below(2) == 0 ? Mode::Auto : any_mode());
            return "mode change";
        case 5:
        case 6:
            return draw_in(any_mode());
        default:
            scribble();
            station_.settle();
            return "drawing";
        }
    }

private:
    int below(std::size_t limit) { return static_cast<int>(random_() % limit); }

    Mode any_mode() {
        const auto& modes = station_.panel.modes;
        return std::next(modes.begin(), below(modes.size()))->first;
    }

    Rect any_area() {
        const Size size = station_.size();
        const int most = below(16) == 0 ? 150 : 24;
        const Rect area{below(size.width + 16) - 16, below(size.height + 16) - 16, 17 + below(most),
                        17 + below(most)};
        const Rect inside = intersect(area, whole(size));
        return below(2) == 0 ? inside : Rect{inside.x, inside.y, 1 + below(inside.width), 1};
    }

    void scribble() {
        const Palette& inks = station_.panel.inks;
        for (int count = 1 + below(3); count > 0; --count) {
            station_.paint(any_area(), inks[below(below(8) == 0 ? inks.size() : 2)].ink);
        }
    }

    std::string draw_in(Mode mode) {
        if (station_.panel.modes.at(mode).mono_only && below(2) == 0) {
            station_.paint(whole(station_.size()), Ink::White);
            station_.settle();
        }
        scribble();
        const Rect area = any_area();
        if (mode == Mode::Gray) {
            station_.paint(area, below(2) == 0 ? Ink::DarkGray : Ink::LightGray);
        }
        EXPECT_EQ(station_.refresh(mode), 0) << station_.log.back();
        if (mode == Mode::Gray) {
            EXPECT_TRUE(station_.shows_the_frame());
            station_.paint(area, Ink::Black);
            station_.settle();
        }
        return std::string(name_of(mode));
    }

    std::string reboot(const std::string& how) {
        // A chip's habits last as long as its power does.
        if (how == "power cut") {
            station_.chip.quirks() = quirks_numbered(random_());
        }
        station_.restart(rotations[++reboots_ % rotations.size()]);
        station_.settle();
        return how;
    }

    Station& station_;
    std::mt19937 random_;
    std::size_t reboots_ = 0;
};

class EveryPanel : public testing::TestWithParam<std::string> {
protected:
    const Panel& panel() const { return panel_called(GetParam()); }
};

class EachKind : public EveryPanel {};

TEST_P(EachKind, ShowsTheFrameAfterEachOf500RandomOperations) {
    const auto& ids = all_panel_ids();
    const auto seed = static_cast<unsigned>(std::ranges::find(ids, GetParam()) - ids.begin() +
                                            1000 * GTEST_FLAG_GET(random_seed));
    Station station(GetParam(), {}, quirks_numbered(~0U));
    Monkey monkey(station, seed);
    for (int step = 0; step < 500; ++step) {
        const std::string done = monkey.act();
        ASSERT_TRUE(station.shows_the_frame())
            << "seed " << seed << ", step " << step << ": " << done;
    }
    for (const auto& entry : panel().modes) {
        EXPECT_GT(station.count(entry.first), 0U) << name_of(entry.first);
    }
}

TEST_P(EveryPanel, IsRightForEveryOrderedPairOfModes) {
    Station station(GetParam(), {}, quirks_numbered(0b11));
    int row = 0;
    for (const auto& first : panel().modes) {
        for (const auto& second : panel().modes) {
            for (const Mode mode : {first.first, second.first}) {
                station.invert({3, row++, 40, 9});
                const bool can_be_partial = station.engine->history().glass.has_value();
                const auto before = station.count(mode);
                ASSERT_EQ(station.refresh(mode), 0);
                ASSERT_TRUE(station.shows_the_frame()) << name_of(mode);
                EXPECT_EQ(station.count(mode), before + (can_be_partial || mode != Mode::Partial));
                // The emulator calls a waveform full if it drives every pixel to its end, as one
                // brief partial does.
                const emulator::Refresh& last = station.last_refresh();
                EXPECT_EQ(last.kind == Mode::Partial || (!last.from_otp && last.duration < 600ms),
                          mode == Mode::Partial);
                EXPECT_EQ(station.last_refresh().from_otp, !panel().modes.at(mode).waveform);
            }
        }
    }
}

TEST_P(EveryPanel, ChangesOnlyTheWindowAtEveryAlignmentEdgeAndCorner) {
    if (!panel().modes.contains(Mode::Partial)) {
        EXPECT_THAT(error_of([&] { require_mode(panel(), Mode::Partial); }),
                    testing::HasSubstr("has no partial mode; it has auto, full"));
        return;
    }
    const auto [width, height] = panel().size;
    std::vector<Rect> areas;
    for (int x = 0; x < 8; ++x) {
        for (int w = 1; w <= 8; ++w) {
            areas.push_back({width - 24 + x, height - 9 - x, w, 1 + x % 3});
        }
    }
    for (const int x : {0, width / 2, width - 1}) {
        for (const int y : {0, std::min(255, height - 2), height - 1}) {
            areas.push_back({x, y, 1, y == 255 ? 2 : 1});
        }
    }
    for (const Sector& sector : panel().split.sectors) {
        for (int reach = 1; sector.area.x > 0 && reach < 14; reach += 3) {
            areas.insert(areas.end(), {{sector.area.x - reach, 2 * reach, reach, 3},
                                       {sector.area.x, 3 * reach, reach, 2},
                                       {sector.area.x - reach, 5 * reach, 2 * reach + 1, 7}});
        }
    }
    areas.insert(areas.end(), {{0, 0, width, 1}, {width - 1, 0, 1, height}, {0, 0, width, height}});

    Station station(GetParam(), {.care = {.ghost_budget = 1000, .ghost_cap = 1000}});
    ASSERT_EQ(station.refresh(Mode::Full), 0);
    for (const Rect area : areas) {
        station.invert(area);
        ASSERT_EQ(station.refresh(Mode::Partial), 0);
        ASSERT_TRUE(station.shows_the_frame()) << area.x << ',' << area.y << ' ' << area.width;
    }
    EXPECT_EQ(station.count(Mode::Partial), areas.size());
}

TEST_P(EveryPanel, SpendsNoMoreInFixedDelaysThanItsFileSaysAndEndsAsleep) {
    Station station(GetParam());
    for (const auto& entry : panel().modes) {
        station.chip.clear_report();
        station.invert({8, 8, 32, 16});
        ASSERT_EQ(station.refresh(entry.first), 0);
        station.pass(20s);
        EXPECT_LE(station.counters().delay, stated_delays(panel(), entry.second))
            << name_of(entry.first);
        EXPECT_TRUE(station.chip.asleep());
        EXPECT_FALSE(station.chip.drive_voltage_on());
    }
}

TEST_P(EveryPanel, TakesA32By16PartialInAtMost213BytesAndNoDelayWhileAwake) {
    Station station(GetParam());
    if (!panel().modes.contains(Mode::Partial)) {
        EXPECT_EQ(station.refresh(Mode::Partial), EOPNOTSUPP);
        return;
    }
    station.refresh();
    station.invert(whole(station.size()));
    station.refresh(Mode::Partial);
    station.invert(spot);
    station.refresh(Mode::Partial);
    // After the pause the drive voltage is off.
    for (const Duration pause : {0s, 1s}) {
        station.pass(pause);
        station.chip.clear_report();
        station.invert(spot);
        ASSERT_EQ(station.refresh(Mode::Partial), 0);
        EXPECT_TRUE(station.shows_the_frame());
        EXPECT_LE(station.counters().bytes, most_bytes(panel()));
        EXPECT_EQ(station.counters().delay, least_delay(panel(), pause > 0s));
    }
}

TEST_P(EveryPanel, FallsBackToAFullRefreshOutsideItsTemperatures) {
    Station station(GetParam(), {.thermometer = parse_thermometer("-40", 0)});
    for (const auto& entry : panel().modes) {
        station.invert({8, 8, 32, 16});
        ASSERT_EQ(station.refresh(entry.first), 0);
        EXPECT_TRUE(station.shows_the_frame());
        // One panel's only full waveform is its gray one.
        const auto& full = panel().modes.at(Mode::Full).waveform;
        const auto gray = panel().modes.find(Mode::Gray);
        const bool shared = full && gray != panel().modes.end() && gray->second.waveform &&
                            gray->second.waveform->tables == full->tables;
        EXPECT_EQ(station.last_refresh().kind, shared ? Mode::Gray : Mode::Full);
        EXPECT_EQ(station.last_refresh().from_otp,
                  panel().evidence.find("no fallback") == std::string::npos);
        EXPECT_THAT(station.engine->note(), testing::HasSubstr("-40.0 C is outside the range"));
    }
}

TEST_P(EveryPanel, ReadsItsOwnTemperature) {
    Station station(GetParam(), {.thermometer = parse_thermometer("controller", -1.5)},
                    {.temperature = -7});
    if (panel().chip.forerunner || panel().chip.has_shades()) {
        EXPECT_EQ(station.refresh(), EIO);
        EXPECT_THAT(station.log, testing::Contains(testing::HasSubstr("has no sensor")));
        return;
    }
    station.invert({8, 8, 32, 16});
    ASSERT_EQ(station.refresh(), 0);
    EXPECT_EQ(station.engine->temperature().celsius, -8.5);
    EXPECT_TRUE(station.shows_the_frame());
    // Only a border that was floated for the reading costs a second wake.
    const bool floats = !panel().before_sleep.empty() && last_write(panel().init, 0x04) == nullptr;
    EXPECT_EQ(station.counters().resets, panel().reset_pulses * (floats ? 2U : 1U));
}

INSTANTIATE_TEST_SUITE_P(Shipped, EachKind, testing::ValuesIn(swept_panel_ids()), name_after_panel);
INSTANTIATE_TEST_SUITE_P(Shipped, EveryPanel, testing::ValuesIn(all_panel_ids()), name_after_panel);

}  // namespace
}  // namespace epd::test
