// SPDX-License-Identifier: MIT
// BUSY, power, faults, the counters, and the folder that keeps it all.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/file.hpp"
#include "desk.hpp"
#include "emulator/folder.hpp"
#include "emulator/replay.hpp"
#include "image/picture_file.hpp"
#include "support/support.hpp"

namespace epd::test {
namespace {

using emulator::Folder;
using testing::HasSubstr;
using testing::Not;

const std::string ssd_ready = ssd_init + "22 f7; 24" + corner_bytes;

void pulse_reset(Bus& bus, Duration low = 2ms) {
    bus.set_reset(Level::Low);
    bus.delay(low);
    bus.set_reset(Level::High);
}

TEST(Busy, PulsesAfterAResetAndRestsAtTheFamilysLevel) {
    for (const auto& [name, idle] : {std::pair("SSD1680", Level::Low), {"UC8151", Level::High}}) {
        Desk desk(name);
        EXPECT_FALSE(desk.chip.await_edge(1s));
        pulse_reset(desk.chip);
        EXPECT_NE(desk.chip.busy(), idle);
        desk.chip.delay(10ms);
        EXPECT_EQ(desk.chip.busy(), idle);
        EXPECT_TRUE(desk.chip.await_edge(0s));
        EXPECT_FALSE(desk.chip.await_edge(0s));
    }
}

TEST(Busy, EndsWithTheRefreshAndTheGlassChangesOnlyThen) {
    Desk desk("SSD1681");
    desk.play(ssd_ready);
    desk.chip.command(0x20);
    const Time start = desk.clock.now();
    EXPECT_TRUE(desk.chip.await_edge(0s));
    EXPECT_FALSE(desk.chip.await_edge(2999ms));
    EXPECT_EQ(desk.glass(), white);
    EXPECT_TRUE(desk.chip.await_edge(1h));
    EXPECT_EQ(desk.clock.now() - start, 3s);
    EXPECT_EQ(desk.glass(), corner);
}

TEST(Busy, HasItsLengthSetOrCapped) {
    for (const auto& [setting, length] :
         {std::pair("busy-cap=20", 20ms), {"refresh-time=45000", 45000ms}}) {
        Desk desk("SSD1681");
        desk.play(ssd_ready);
        desk.chip.set(setting);
        desk.chip.clear_report();
        EXPECT_EQ(desk.play("20"), corner);
        EXPECT_EQ(desk.chip.report().counters.busy, length);
    }
}

TEST(Busy, MayNeedAStatusQueryOrOutlastPowerOff) {
    Desk mono("UC8151", {.busy_needs_status = true});
    mono.play(uc_init + "13 ff*4; 12");
    EXPECT_EQ(mono.chip.busy(), Level::Low);
    mono.chip.command(0x71);
    EXPECT_EQ(mono.chip.busy(), Level::High);

    Desk colour("UC8159", {.busy_after_power_off = true});
    colour.play(colour_init + "02; delay 5000");
    EXPECT_EQ(colour.chip.busy(), Level::Low);
    colour.play("07 a5");
    EXPECT_TRUE(colour.chip.asleep());
}

TEST(Faults, BusyIsStuckOrSilentWhileTheChipWorksOn) {
    for (const auto& [fault, level] : {std::pair("busy-stuck", Level::High),
                                       {"busy-stuck-high", Level::High},
                                       {"busy-stuck-low", Level::Low},
                                       {"busy-never", Level::Low}}) {
        Desk desk("SSD1681");
        desk.chip.set(fault);
        desk.chip.set("busy-from-refresh=1");
        desk.play(ssd_ready);
        EXPECT_EQ(desk.complaints(), "");
        desk.chip.command(0x20);
        desk.chip.await_edge(0s);
        EXPECT_EQ(desk.chip.busy(), level) << fault;
        EXPECT_FALSE(desk.chip.await_edge(1min)) << fault;
        EXPECT_EQ(desk.glass(), corner);
        desk.chip.set("none");
        EXPECT_EQ(desk.chip.busy(), Level::Low);
    }
}

TEST(Faults, ALateBusyFoolsAHostThatLooksOnlyAtTheLevel) {
    Desk desk("SSD1681");
    desk.play(ssd_ready);
    desk.chip.set("busy-late=300");
    desk.play("20; delay 300; wait; 3c 80");
    EXPECT_EQ(desk.complaints(), "");
    desk.play("20; wait; 3c 80");
    EXPECT_THAT(desk.complaints(), HasSubstr("while BUSY"));
}

TEST(Faults, AnSpiErrorLosesOneTransferAndBlamesNobody) {
    Desk desk("SSD1681");
    desk.chip.set("spi-error-at=2");
    EXPECT_THAT(error_of([&] { desk.play("10 01"); }), HasSubstr("SPI"));
    EXPECT_FALSE(desk.chip.asleep());
    desk.play("10 01");
    EXPECT_TRUE(desk.chip.asleep());
    EXPECT_EQ(desk.complaints(), "");
    desk.chip.set("spi-broken");
    EXPECT_THAT(error_of([&] { desk.play("12"); }), HasSubstr("SPI"));
}

TEST(Faults, APowerCutLosesRamAndExcusesTheHostUntilItsNextReset) {
    Desk desk("SSD1681");
    desk.play(ssd_ready);
    desk.chip.clear_report();
    desk.chip.set("power-cut-at=1");
    EXPECT_NE(desk.play("20"), corner);
    EXPECT_EQ(desk.complaints(), "");
    desk.play("reset; wait; 20");
    EXPECT_THAT(desk.complaints(), HasSubstr("never written"));
}

TEST(Faults, UnpluggingSpoilsARefreshAndPluggingInPulsesBusy) {
    Desk desk("SSD1681");
    desk.play(ssd_ready);
    desk.chip.command(0x20);
    desk.chip.set("unplugged");
    EXPECT_EQ(desk.chip.busy(), Level::Low);
    const std::string spoiled = desk.play(ssd_ready + "20; wait");
    EXPECT_NE(spoiled, corner);
    EXPECT_NE(spoiled, white);
    desk.chip.set("none");
    EXPECT_EQ(desk.chip.busy(), Level::High);
    EXPECT_EQ(desk.play(ssd_ready + "20"), corner);
}

TEST(Power, ALongResetOrALowPowerLineCutsItOnSomeBoards) {
    const auto after = [](const auto& action) {
        Desk desk("SSD1681", {.power_line = true, .longest_reset = 5ms});
        desk.play(ssd_ready);
        action(desk.chip);
        return desk.play("wait; 20");
    };
    EXPECT_EQ(after([](Bus& bus) { pulse_reset(bus, 5ms); }), corner);
    EXPECT_NE(after([](Bus& bus) { pulse_reset(bus, 6ms); }), corner);
    EXPECT_NE(after([](Bus& bus) { bus.set_power(false); }), corner);
}

TEST(Settings, EveryNameIsTakenAndASlipIsExplained) {
    Desk desk("SSD1681");
    for (const std::string& name : emulator::setting_names()) {
        const std::size_t equals = name.find('=');
        EXPECT_NO_THROW(desk.chip.set(equals == name.npos ? name : name.substr(0, equals) + "=7"));
    }
    desk.chip.set(" Busy_Late = 1.5 ");
    EXPECT_EQ(desk.chip.faults().busy_late, 1500us);
    const auto error = [&](const char* text) { return error_of([&] { desk.chip.set(text); }); };
    EXPECT_THAT(error("unpluged"), HasSubstr("did you mean unplugged"));
    EXPECT_THAT(error("unplugged=1"), HasSubstr("takes no value"));
    for (const char* bad : {"busy-late", "busy-late=-1", "busy-late=nan", "busy-late=1s"}) {
        EXPECT_THAT(error(bad), HasSubstr("write busy-late=MS")) << bad;
    }
    EXPECT_THAT(error("seed=1.5"), HasSubstr("a whole number"));
}

TEST(Model, MustFitAKnownChip) {
    EXPECT_THAT(error_of([] { Desk("SSD1606"); }), HasSubstr("no model of the controller SSD1606"));
    emulator::Model wide = small_glass("SSD1680");
    wide.first_source = 168;
    EXPECT_THAT(error_of([&] { Desk{wide}; }), HasSubstr("do not fit the SSD1680"));
}

class PanelFolder : public testing::Test {
protected:
    void run(const std::string& script) {
        Folder folder(path, model);
        emulator::replay(trace_of(script), folder.emulator(), folder.bus());
        folder.finish();
    }
    std::string text_of(const std::string& name) { return read_file(path / name, 1 << 20); }

    ScratchFolder scratch;
    std::filesystem::path path = scratch / "new" / "panel";
    emulator::Model model = small_glass("SSD1681");
};

TEST_F(PanelFolder, KeepsOnePanelAndReportsOnTheLastCommandAlone) {
    run(ssd_ready + "10 01");
    EXPECT_THAT(text_of("report.json"), HasSubstr("\"asleep\": true"));
    run("reset; delay 10; 3c 05; 20");
    EXPECT_EQ(
        text_of("wire.trace"),
        "# panel: small\n# reset line low for 2 ms\nreset\ndelay 10\ncmd 3c\ndata 05\ncmd 20\n");
    EXPECT_EQ(text_of("report.json"), R"({
  "violations": [],
  "warnings": [],
  "bytes": 3,
  "transfers": 3,
  "delay_ms": 12,
  "busy_ms": 3002,
  "refreshes": 1,
  "asleep": false
}
)");
    const Image glass = load_picture(path / "glass.png");
    EXPECT_EQ(glass.at(1, 0), (Rgb{0, 0, 0}));
    EXPECT_EQ(glass.at(2, 0), (Rgb{255, 255, 255}));
    EXPECT_EQ(load_picture(path / "preview.png").at(2, 0), (Rgb{200, 200, 190}));
    EXPECT_GT(Folder(path, model).clock().now(), Time(3s));
}

TEST_F(PanelFolder, AViolationFailsTheCommandAndIsInTheReport) {
    run("10 01");
    EXPECT_THAT(error_of([&] { run("12"); }), HasSubstr("during deep sleep"));
    EXPECT_THAT(text_of("report.json"), HasSubstr("during deep sleep"));
}

TEST_F(PanelFolder, RefusesAnotherPanelAndLeavesItsFiles) {
    EXPECT_EQ(Folder::panel_of(path), std::nullopt);
    run("12");
    EXPECT_EQ(Folder::panel_of(path), "small");
    model.size.height = 3;
    EXPECT_THAT(error_of([&] { run("7f"); }), HasSubstr("another controller or size"));
    model.id = "other";
    EXPECT_THAT(error_of([&] { run("7f"); }), HasSubstr("holds an emulated small, not a other"));
    EXPECT_THAT(text_of("wire.trace"), HasSubstr("cmd 12"));
}

TEST_F(PanelFolder, NamesADamagedOrNewerState) {
    run("12");
    const std::string good = text_of("emulator.state");
    const auto error_with = [&](const std::string& state) {
        replace_file(path / "emulator.state", state);
        return error_of([&] { run("12"); });
    };
    const auto changed_at = [&](std::size_t index) {
        std::string state = good;
        ++state[index];
        return state;
    };
    EXPECT_THAT(error_with(""), HasSubstr("emulator.state: it is not the state"));
    EXPECT_THAT(error_with(good.substr(0, 500)), HasSubstr("ends too soon; remove it"));
    EXPECT_THAT(error_with(changed_at(good.size() - 20)), HasSubstr("it is damaged"));
    EXPECT_THAT(error_with(changed_at(good.find('\n') + 1)), HasSubstr("it has format 2"));
    EXPECT_EQ(error_with(good), "no error");
}

TEST_F(PanelFolder, ANewPanelDropsWhatTheHostKnewOfTheOld) {
    run("12");
    replace_file(path / "host.state", "the old glass");
    EXPECT_TRUE(exists(Folder(path, model).host_state()));
    remove(path / "emulator.state");
    EXPECT_FALSE(exists(Folder(path, model).host_state()));
}

TEST_F(PanelFolder, InfersTheWaitsOfAHostInAnotherProcess) {
    VirtualClock clock;
    {
        Folder folder(path, model, clock);
        folder.bus().command(0x12);
        clock.sleep(1s);
        folder.bus().command(0x7f);
        folder.bus().command(0x12);
        folder.bus().command(0x2f);
    }
    EXPECT_EQ(text_of("wire.trace"), "# panel: small\ncmd 12\nwait\ncmd 7f\ncmd 12\ncmd 2f\n");
}

TEST(SavedState, CarriesEveryChipAcrossTheMiddleOfAnUpdate) {
    const std::vector<std::array<std::string, 3>> halves = {
        {"SSD1680", ssd_init + "22 f0; 20; wait; 24 3f ff", "24 ff fe; 22 07; 20"},
        {"UC8151", uc_init + "13 3f ff ff ff; 12; wait; 91; 90 00 0f 00 01 00 01 01",
         "13 ff fe; 12"},
        {"UC8159", colour_init + "10 00 11*14 10", "12"}};
    for (const auto& [name, first, second] : halves) {
        Desk before(name);
        before.play(first);
        Desk after(name, {.seed = 2});
        after.chip.restore(before.chip.save());
        EXPECT_EQ(after.chip.save(), before.chip.save());
        EXPECT_EQ(after.play(second), corner) << name;
        EXPECT_THAT(after.complaints(), Not(HasSubstr("violation")));
    }
}

TEST(SavedState, ABadOneChangesNothing) {
    Desk desk("SSD1681");
    const std::string blank = desk.chip.save();
    desk.play(ssd_ready + "20");
    const std::string shown = desk.chip.save();
    EXPECT_THAT(error_of([&] { desk.chip.restore(blank + "x"); }), HasSubstr("too long"));
    EXPECT_TRUE(desk.chip.save() == shown);
}

}  // namespace
}  // namespace epd::test
