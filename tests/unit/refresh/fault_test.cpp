// SPDX-License-Identifier: MIT
#include <fmt/core.h>

#include <cerrno>

#include "base/mode.hpp"
#include "emulator/model_of.hpp"
#include "refresh/station.hpp"

namespace epd::test {
namespace {

using emulator::Faults;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Rect patch{9, 5, 30, 12};

/// Up to the first command.
Duration wake_time(const Panel& panel) {
    const Waits& waits = panel.waits;
    return waits.before_reset + panel.reset_pulses * (waits.reset_pulse + waits.after_reset) +
           panel.chip.boot;
}

/// Lifts every fault, and expects the newest frame to arrive with no help.
void expect_recovery(Station& station) {
    station.chip.faults() = {};
    station.chip.settle();
    station.pass(10min);
    EXPECT_TRUE(station.chip.glass() == station.wanted);
    EXPECT_TRUE(station.chip.asleep());
}

/// An update in `mode` from sleep, and the rest that follows it. Returns the request's result.
int update(Station& station, Mode mode) {
    station.invert(patch);
    const int result = station.refresh(mode);
    if (result == 0) {
        EXPECT_TRUE(station.chip.glass() == station.wanted) << "a false report of success";
        station.pass(11s);
    }
    return result;
}

/// Pulls the plug 0.45 s into the next refresh, which is too late for it to look implausibly short.
void unplug_during_refresh(Station& station) {
    station.wire.before_wait = [&station,
                                next = station.counters().refreshes + 1](Duration) mutable {
        if (station.counters().refreshes == next) {
            next = 0;
            station.clock.sleep(450ms);
            station.chip.faults().unplugged = true;
        }
    };
}

class FaultyPanel : public testing::TestWithParam<std::string> {
protected:
    FaultyPanel() : station(GetParam()) { update(station, Mode::Full); }

    /// Calls `test` for each mode and each transfer of an update in it.
    void at_every_transfer(const std::function<void(Mode, std::uint64_t)>& test) {
        for (const auto& entry : station.panel.modes) {
            station.chip.clear_report();
            update(station, entry.first);
            const std::uint64_t transfers = station.counters().transfers;
            for (std::uint64_t at = 1; at <= transfers && !HasFailure(); ++at) {
                // A chip that takes each byte alone has thousands that are all alike.
                constexpr std::uint64_t ends = 16;
                if (station.panel.chip.bytewise && at > ends && at + ends < transfers) {
                    at = std::min(at + transfers / 48, transfers - ends);
                }
                SCOPED_TRACE(fmt::format("{} mode, transfer {}", name_of(entry.first), at));
                station.chip.clear_report();
                test(entry.first, at);
                // Keeps the next update in the mode under test, and its error new to the log.
                if (station.engine->history().worst_wear() > 10 ||
                    !station.presenter->failure().empty()) {
                    update(station, Mode::Full);
                }
            }
        }
    }

    Station station;
};

class SweptPanel : public FaultyPanel {};

TEST_P(SweptPanel, RecoversFromAnSpiErrorAtEveryTransfer) {
    at_every_transfer([this](Mode mode, std::uint64_t at) {
        station.chip.faults().spi_error_at = at;
        station.log.clear();
        if (update(station, mode) != 0) {
            EXPECT_FALSE(station.chip.drive_voltage_on());
            EXPECT_TRUE(station.chip.asleep());
        }
        EXPECT_THAT(station.log, testing::Contains(HasSubstr("SPI")));
        expect_recovery(station);
    });
}

TEST_P(SweptPanel, RecoversFromADeadHostOrAPowerCutAtEveryTransfer) {
    at_every_transfer([this](Mode mode, std::uint64_t at) {
        // No handler of the product's catches this, so it ends the host as SIGKILL would.
        struct Death {};
        station.wire.before_transfer = [left = at]() mutable {
            if (--left == 0) {
                throw Death{};
            }
        };
        EXPECT_THROW(update(station, mode), Death);
        if (at % 2 == 0) {
            station.chip.cut_power();
        }
        // Back to the old picture, which a stale saved state would take to be there still.
        station.invert(patch);
        station.restart();
        expect_recovery(station);
    });
}

TEST_P(SweptPanel, ReportsNoFalseSuccessWhenThePanelAloneLosesPower) {
    at_every_transfer([this](Mode mode, std::uint64_t at) {
        // The pulse of a panel that comes back just as BUSY is expected cannot be told from that.
        const Bytes masking = station.panel.chip.family == Family::Ssd16xx
                                  ? Bytes{0x10, 0x12, 0x20, 0x32}
                                  : Bytes{0x02, 0x04, 0x07, 0x12, 0xA5};
        station.wire.before_transfer = [&, left = at]() mutable {
            if (--left == 0 && (station.wire.commands.empty() ||
                                std::ranges::count(masking, station.wire.commands.back()) == 0)) {
                station.chip.cut_power();
            }
        };
        update(station, mode);
        station.wire.before_transfer = [] {};
        expect_recovery(station);
    });
}

TEST_P(FaultyPanel, BurnsNoOtpOfTheOtherFamilyBehindALooseBusyWire) {
    const bool solomon = station.panel.chip.family == Family::Ssd16xx;
    const Panel& fitted = panel_called(solomon ? "gdew0154i9fc" : "waveshare-2in9-v2");
    for (const auto& entry : station.panel.modes) {
        emulator::Emulator chip(emulator::model_of(fitted), station.clock);
        chip.set(solomon ? "busy-stuck-low" : "busy-stuck-high");
        Engine engine(station.panel, {}, chip, station.clock, {}, [](const std::string&) {});
        EXPECT_THAT(error_of([&] { engine.show_now(station.wanted, entry.first); }),
                    HasSubstr("no response"));
        EXPECT_THAT(chip.report().violations, testing::Each(testing::Not(HasSubstr("OTP"))));
    }
}

TEST_P(FaultyPanel, NamesAStuckBusyInBoundedTimeAndLeavesTheGlass) {
    const Frame before = station.wanted;
    station.chip.faults().busy = Faults::Busy::StuckBusy;
    station.chip.clear_report();
    const Time start = station.clock.now();
    EXPECT_EQ(update(station, Mode::Auto), EIO);
    EXPECT_LT(station.clock.now() - start, 3s + 3 * wake_time(station.panel) + 100ms);
    EXPECT_THAT(station.log, ElementsAre(AllOf(HasSubstr("BUSY ("), HasSubstr("stuck"),
                                               HasSubstr("reset"), HasSubstr("PWR"))));
    EXPECT_EQ(station.counters().bytes, 0U);
    EXPECT_TRUE(station.chip.glass() == before);
    expect_recovery(station);
}

TEST_P(FaultyPanel, NamesTheRefreshWhenBusySticksInIt) {
    station.chip.clear_report();
    station.chip.faults() = {.busy = Faults::Busy::StuckBusy, .busy_from_refresh = 1};
    const Time start = station.clock.now();
    EXPECT_EQ(update(station, Mode::Full), EIO);
    EXPECT_LT(station.clock.now() - start, station.panel.refresh_limit + 5s +
                                               4 * wake_time(station.panel) +
                                               20 * station.panel.waits.before_command);
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("the refresh did not end within")));
    EXPECT_FALSE(station.chip.drive_voltage_on());
    EXPECT_FALSE(station.engine->history().glass);
    expect_recovery(station);
}

TEST_P(FaultyPanel, ReportsNoResponseWhenBusyIsNeverAsserted) {
    // An IT8951 tells of its refresh in a register too.
    const std::uint64_t latest = station.panel.chip.has_shades() ? 0 : 1;
    for (std::uint64_t from_refresh = 0; from_refresh <= latest; ++from_refresh) {
        station.chip.clear_report();
        station.chip.faults() = {.busy = Faults::Busy::NeverAsserted,
                                 .busy_from_refresh = from_refresh};
        EXPECT_EQ(update(station, Mode::Full), EIO);
        EXPECT_THAT(station.log.back(), HasSubstr("no response"));
        EXPECT_THAT(station.chip.report().warnings, testing::Each(testing::Not(HasSubstr("cut"))));
        EXPECT_NE(station.engine->history().glass, station.wanted);
        EXPECT_FALSE(station.chip.drive_voltage_on());
        expect_recovery(station);
    }
}

TEST_P(FaultyPanel, WaitsForABusyThatAssertsLate) {
    station.chip.faults().busy_late = 300ms;
    for (const auto& entry : station.panel.modes) {
        EXPECT_EQ(update(station, entry.first), 0);
        EXPECT_TRUE(station.shows_the_frame());
    }
}

TEST_P(FaultyPanel, TakesNoGlitchOnBusyForAStep) {
    for (const Duration late : {200us, 5000us}) {
        station.chip.faults() = {.busy_late = late, .busy_glitch = 100us};
        for (const auto& entry : station.panel.modes) {
            EXPECT_EQ(update(station, entry.first), 0) << station.log.back();
            EXPECT_TRUE(station.shows_the_frame());
        }
    }
}

TEST_P(FaultyPanel, OnABusWithNoChipSelectIsNamedAndFailsTheProbe) {
    for (const Duration glitch : {0us, 100us}) {
        station.chip.faults() = {.no_chip_select = true, .busy_glitch = glitch};
        EXPECT_THAT(error_of([&] { station.engine->probe(); }), HasSubstr("check chip select"));
        EXPECT_EQ(update(station, Mode::Full), EIO);
        EXPECT_THAT(station.log.back(), HasSubstr("check chip select"));
        expect_recovery(station);
    }
    const auto refreshes = station.counters().refreshes;
    station.engine->probe();
    EXPECT_TRUE(station.shows_the_frame());
    EXPECT_EQ(station.counters().refreshes, refreshes);
}

TEST_P(FaultyPanel, WaitsForASlowSupply) {
    for (const Duration rise : {30ms, 300ms, 900ms}) {
        station.engine->release();
        station.chip.faults().slow_supply = rise;
        EXPECT_EQ(update(station, Mode::Full), 0) << rise.count();
        EXPECT_TRUE(station.shows_the_frame()) << rise.count();
    }
}

TEST_P(FaultyPanel, WorksWithoutBusyOnRequest) {
    station.chip.faults().busy = Faults::Busy::StuckBusy;
    station.settings.timing.use_busy = false;
    if (station.panel.chip.has_shades()) {
        EXPECT_THAT(error_of([&] { station.restart(); }), HasSubstr("paces every word by HRDY"));
        return;
    }
    station.restart();
    for (const auto& entry : station.panel.modes) {
        EXPECT_EQ(update(station, entry.first), 0);
        EXPECT_TRUE(station.shows_the_frame());
    }
    EXPECT_THAT(error_of([&] { station.engine->probe(); }), HasSubstr("use_busy = false"));
}

TEST_P(FaultyPanel, BacksOffQuietlyWhileUnpluggedAndRecovers) {
    station.chip.faults().unplugged = true;
    EXPECT_EQ(update(station, Mode::Auto), EIO);
    station.chip.clear_report();
    int attempts = 0;
    for (const Time end = station.clock.now() + 1h; station.clock.now() < end;) {
        const auto resets = station.counters().resets;
        station.type_in(patch);
        station.clock.sleep(*station.presenter->deadline() - station.clock.now());
        station.presenter->run();
        attempts += station.counters().resets > resets ? 1 : 0;
    }
    EXPECT_LT(attempts, 70);
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("ribbon cable")));
    expect_recovery(station);
    EXPECT_EQ(station.log.back(), "the panel works again");
}

TEST_P(FaultyPanel, NoticesALossOfPowerBetweenTwoUpdates) {
    for (int round = 0; round < 2; ++round) {
        station.invert(patch);
        ASSERT_EQ(station.refresh(), 0);
        EXPECT_TRUE(station.shows_the_frame());
        station.chip.cut_power();
        station.clock.sleep(100ms);
    }
}

TEST_P(FaultyPanel, RemembersALossOfPowerAcrossThePowerOff) {
    for (int round = 0; round < 2; ++round) {
        station.invert(patch);
        ASSERT_EQ(station.refresh(), 0);
        EXPECT_TRUE(station.shows_the_frame());
        station.chip.cut_power();
        station.pass(2s);
    }
}

TEST_P(FaultyPanel, DoesNotReportSuccessWhenUnpluggedDuringAFullRefresh) {
    unplug_during_refresh(station);
    EXPECT_EQ(update(station, Mode::Full), EIO);
    expect_recovery(station);
}

TEST_P(FaultyPanel, SendsNothingToAChipOfTheOtherFamily) {
    const bool solomon = station.panel.chip.family == Family::Ssd16xx;
    const Panel& fitted = panel_called(solomon ? "gdew0154i9fc" : "waveshare-2in9-v2");
    for (const Duration rise : {0ms, 300ms, 900ms}) {
        emulator::Emulator chip(emulator::model_of(fitted), station.clock, {.pull_up = !solomon});
        chip.faults().slow_supply = rise;
        Engine engine(station.panel, {}, chip, station.clock, {}, {});
        EXPECT_THAT(error_of([&] { engine.show_now(station.wanted, Mode::Full); }),
                    HasSubstr("wrong panel, of another controller family"));
        EXPECT_EQ(chip.report().counters.bytes, 0U);
    }
}

INSTANTIATE_TEST_SUITE_P(Shipped, SweptPanel, testing::ValuesIn(swept_panel_ids()),
                         name_after_panel);
INSTANTIATE_TEST_SUITE_P(Shipped, FaultyPanel, testing::ValuesIn(swept_panel_ids()),
                         name_after_panel);

TEST(Faults, AUc8151ThatNeedsAStatusQueryCompletes100Refreshes) {
    Station station("gdew0154i9fc", {}, {.busy_needs_status = true});
    for (int round = 0; round < 100; ++round) {
        ASSERT_EQ(update(station, Mode::Auto), 0);
    }
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Faults, A45SecondColourRefreshSucceedsUnlessTheLimitIsLowered) {
    Station station("gdep0565d90", {}, {.refresh_time = 45s});
    EXPECT_EQ(update(station, Mode::Auto), 0);
    station.settings.timing.refresh_limit = 15s;
    station.restart();
    EXPECT_EQ(update(station, Mode::Auto), EIO);
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("within 15 s")));
}

TEST(Faults, ARefreshThatFindsNoWaveformIsNoSuccess) {
    Station station("depg0150bss810f7", {}, {.no_otp_waveform = true});
    EXPECT_EQ(update(station, Mode::Auto), EIO);
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("no waveform for its temperature")));
}

TEST(Faults, APartialRefreshThatTakesFiveTimesTooLongIsRedoneInFull) {
    for (const Duration length : {1200ms, 20'000ms}) {
        Station station("gdem0097z61");
        update(station, Mode::Full);
        station.chip.quirks().refresh_time = length;
        EXPECT_EQ(update(station, Mode::Partial), 0);
        EXPECT_EQ(station.last_refresh().kind, length > 1300ms ? Mode::Full : Mode::Partial);
        EXPECT_THAT(station.log.back(), HasSubstr(length > 1300ms ? "redone in full" : "unproven"));
    }
}

TEST(Faults, GlassThatFlashesAsSlowlyAsColourGlassIsSentNoWindow) {
    Station station("waveshare-2in9d", {}, {.refresh_time = 12s});
    ASSERT_EQ(update(station, Mode::Full), 0);
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("took 12 s, as one of colour glass does")));
    station.presenter->shut_down();
    station.restart();
    for (const Mode mode : {Mode::Auto, Mode::Partial}) {
        ASSERT_EQ(update(station, mode), 0);
    }
    EXPECT_THAT(station.wire.commands, testing::Each(testing::Not(testing::AnyOf(0x90, 0x91))));

    station.chip.quirks().refresh_time.reset();
    ASSERT_EQ(update(station, Mode::Full), 0);
    ASSERT_EQ(update(station, Mode::Auto), 0);
    EXPECT_EQ(station.last_refresh().kind, Mode::Partial);
}

TEST(Faults, NoMonoPanelsNameBurnsTheOtpOfFourInkOrSpectraGlass) {
    for (const std::string& id : all_panel_ids()) {
        const Panel& named = panel_called(id);
        if (named.chip.family != Family::Uc81xx || named.inks.size() > 2) {
            continue;
        }
        for (const char* fitted : {"waveshare-1in64g", "waveshare-4in0e"}) {
            VirtualClock clock;
            emulator::Emulator chip(emulator::model_of(panel_called(fitted)), clock);
            Engine engine(named, {}, chip, clock, {}, [](const std::string&) {});
            Frame frame(named.size, Ink::White);
            for (const Mode mode : {Mode::Full, Mode::Auto, Mode::Partial}) {
                frame.fill({8 * static_cast<int>(mode), 8, 8, 8}, Ink::Black);
                error_of([&] { engine.show_now(frame, mode); });
            }
            EXPECT_THAT(chip.report().violations, testing::Each(testing::Not(HasSubstr("OTP"))))
                << id << " on " << fitted;
        }
    }
}

TEST(Faults, AnOverdueColourChipIsSentNoStatusQuery) {
    for (const char* id : {"waveshare-7in3e", "inky-impression-7in3", "gdep0565d90"}) {
        Station station(id, {}, {.refresh_time = 55s});
        EXPECT_EQ(update(station, Mode::Full), 0);
        EXPECT_THAT(station.wire.commands, testing::Not(testing::Contains(0x71)));
    }
}

TEST(Faults, AResetThatFailsOnceIsTriedAgain) {
    Station station(mono);
    station.chip.faults().busy = Faults::Busy::StuckBusy;
    station.wire.before_wait = [&](Duration) {
        if (station.counters().resets == 3) {
            station.chip.faults() = {};
        }
    };
    EXPECT_EQ(update(station, Mode::Full), 0);
    EXPECT_THAT(station.log, ElementsAre());
}

TEST(Faults, APulseThatOvershootsWhatTheBoardBearsIsGivenAgain) {
    Station station("waveshare-1in54-v2", {.timing = {.longest_reset = 2ms}});
    Duration late = 30ms;
    std::vector<Duration> pulses;
    station.wire.in_reset_pulse = [&](Duration length) {
        pulses.push_back(length);
        station.clock.sleep(std::exchange(late, 0ms));
    };
    EXPECT_EQ(update(station, Mode::Full), 0);
    EXPECT_THAT(pulses, ElementsAre(2ms, 2ms));
}

TEST(Faults, AHostThatSleepsThroughAWholeStepStillSucceeds) {
    Station station("gdew0154i9fc");
    station.wire.before_wait = [&](Duration) { station.chip.settle(); };
    EXPECT_EQ(update(station, Mode::Full), 0);
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(Faults, APartialOrFastRefreshThatFindsNoWaveformIsNoSuccess) {
    for (const Mode mode : {Mode::Partial, Mode::Fast}) {
        Station station("waveshare-2in13-v4");
        update(station, Mode::Full);
        station.chip.quirks().no_otp_waveform = true;
        EXPECT_EQ(update(station, mode), EIO);
        EXPECT_FALSE(station.engine->history().glass);
    }
}

TEST(Faults, AChipThatAlwaysPulsesBusyAfterItsDataStillShowsPictures) {
    Station station("gdep0565d90");
    station.wire.edge_after_pixels = true;
    EXPECT_EQ(update(station, Mode::Full), 0);
    station.chip.clear_report();
    EXPECT_EQ(update(station, Mode::Full), 0);
    EXPECT_LT(station.counters().bytes, 600U * 448 / 2 + 100);
}

TEST(Faults, AChipThatGivesNoPulseAtResetGetsItsRiskyCommandsAfterThePowerOn) {
    Station station("waveshare-7in3f");
    station.wire.hide_reset_pulse = true;
    EXPECT_EQ(update(station, Mode::Full), 0);
    const Bytes& sent = station.wire.commands;
    EXPECT_THAT(Bytes(std::ranges::find(sent, 0x04), sent.end()),
                ElementsAre(0x04, 0x08, 0x30, 0x12, 0x02, 0x07));
}

TEST(Faults, AFailedParkIsFollowedByTheNewestFrame) {
    Station station("waveshare-2in9-v2");
    update(station, Mode::Full);
    station.chip.clear_report();
    station.chip.faults() = {.busy = Faults::Busy::StuckBusy, .busy_from_refresh = 1};
    EXPECT_THAT(error_of([&] { station.presenter->park(); }), HasSubstr("stuck"));
    expect_recovery(station);
}

TEST(Faults, APartialRefreshCutShortByUnpluggingIsRedone) {
    Station station("waveshare-2in9-v2");
    update(station, Mode::Full);
    unplug_during_refresh(station);
    station.invert(patch);
    station.refresh();
    station.pass(5s);
    EXPECT_THAT(station.log, testing::Contains(HasSubstr("no response")));
    expect_recovery(station);
}

TEST(Faults, TooFastAClockIsRefusedBeforeAnyTraffic) {
    EXPECT_THAT(error_of([] { Station("gdew0154i9fc", {.timing = {.spi_hz = 10'000'001}}); }),
                HasSubstr("use 10000000 Hz at most"));
}

}  // namespace
}  // namespace epd::test
