// SPDX-License-Identifier: MIT
#include <sys/resource.h>

#include <csignal>

#include "base/file.hpp"
#include "refresh/state_format.hpp"
#include "refresh/station.hpp"

namespace epd::test {
namespace {

namespace fs = std::filesystem;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Instant instant{Time(500h), 400'000h};

/// What a cron job does: a new process, one picture, sleep. Returns the kind of its refresh.
Mode run_job(Station& station) {
    station.invert(spot);
    station.restart();
    EXPECT_EQ(station.refresh(), 0);
    station.engine->finish();
    EXPECT_TRUE(station.shows_the_frame());
    station.clock.sleep(1min);
    return station.last_refresh().kind;
}

History sample_history() {
    History history = blank_history(panel_called(mono));
    history.glass = Frame(panel_called(mono).size, Ink::White);
    history.glass->fill({1, 2, 30, 40}, Ink::Black);
    history.glass->fill({100, 280, 7, 9}, Ink::LightGray);
    history.wear.at(3, 9) = 300;
    history.last_refresh = instant.now - 5s;
    history.last_flash = instant.now - 1h;
    history.refreshes = {{Mode::Full, 3}, {Mode::Partial, 5'000'000'000}};
    history.mode = Mode::Fast;
    history.parked = true;
    history.last_error = "no response";
    return history;
}

/// While it lives, no file can grow, as on a full disk.
class FullDisk {
public:
    FullDisk() : handler_(std::signal(SIGXFSZ, SIG_IGN)) {
        ::getrlimit(RLIMIT_FSIZE, &before_);
        const rlimit none{0, before_.rlim_max};
        ::setrlimit(RLIMIT_FSIZE, &none);
    }
    ~FullDisk() {
        ::setrlimit(RLIMIT_FSIZE, &before_);
        std::signal(SIGXFSZ, handler_);
    }

private:
    sighandler_t handler_;
    rlimit before_{};
};

/// While it lives, a folder cannot be written to, even by a test that runs as root.
class ReadOnly {
public:
    explicit ReadOnly(fs::path folder) : folder_(std::move(folder)), root_(::geteuid() == 0) {
        fs::permissions(folder_.parent_path(), fs::perms(0755));
        fs::permissions(folder_, fs::perms(0555));
        constexpr uid_t nobody = 65534;
        EXPECT_TRUE(!root_ || ::seteuid(nobody) == 0);
    }
    ~ReadOnly() {
        EXPECT_TRUE(!root_ || ::seteuid(0) == 0);
        std::error_code ignored;
        fs::permissions(folder_, fs::perms(0755), ignored);
    }

private:
    fs::path folder_;
    bool root_;
};

TEST(SavedState, GivesANewProcessAPartialRefreshAfterAPowerCut) {
    Station station(mono);
    EXPECT_EQ(run_job(station), Mode::Full);
    station.chip.cut_power();
    EXPECT_EQ(run_job(station), Mode::Partial);
}

TEST(SavedState, CarriesTheGhostingBudgetFromJobToJob) {
    Station station(mono);
    run_job(station);
    for (int job = 0; job < 20; ++job) {
        ASSERT_EQ(run_job(station), Mode::Partial);
    }
    EXPECT_EQ(run_job(station), Mode::Full);
}

TEST(SavedState, ThatIsDamagedMeansAFullRefreshAndAWarning) {
    Station station(mono);
    run_job(station);
    std::string bytes = read_file(station.state_file(), 1 << 20);
    bytes[bytes.size() / 2] ^= 1;
    replace_file(station.state_file(), bytes);
    EXPECT_EQ(run_job(station), Mode::Full);
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("panel.state: it is damaged")));
}

TEST(SavedState, OnAFullDiskIsDroppedAndThePictureStillShown) {
    Station station(mono);
    run_job(station);
    {
        const FullDisk full;
        run_job(station);
    }
    EXPECT_THAT(station.log, ElementsAre(HasSubstr("cannot write")));
    EXPECT_EQ(run_job(station), Mode::Full);
}

TEST(SavedState, ThatCannotBeWithdrawnStopsTheRefreshUntilItCan) {
    Station station(mono);
    run_job(station);
    const Frame before = station.wanted;
    station.invert(spot);
    {
        const ReadOnly locked(station.state_file().parent_path());
        EXPECT_EQ(station.refresh(), EIO);
    }
    EXPECT_THAT(station.log, testing::Contains(HasSubstr("make the folder writable")));
    EXPECT_TRUE(station.chip.glass() == before);
    EXPECT_TRUE(station.chip.asleep());
    station.settle();
    EXPECT_TRUE(station.shows_the_frame());
}

TEST(SavedState, CanBeTurnedOff) {
    Station station(mono, {.save_state = false});
    run_job(station);
    EXPECT_EQ(run_job(station), Mode::Full);
    EXPECT_FALSE(fs::exists(station.state_file()));
}

TEST(SavedState, LeavesNoOldClaimBehindWhileTurnedOff) {
    Station station(mono);
    run_job(station);
    station.settings.save_state = false;
    run_job(station);
    EXPECT_FALSE(fs::exists(station.state_file()));
}

TEST(SavedState, MakesNoClaimWhenTheModeIsSetDuringAWake) {
    Station station(mono);
    run_job(station);
    station.wire.before_wait = [&](Duration) { station.engine->set_mode(Mode::Full); };
    station.invert({0, 0, 8, 8});
    station.refresh();
    station.restart();
    EXPECT_FALSE(station.engine->history().glass);
}

TEST(StateFormat, Version1OpensWhole) {
    const std::string bytes =
        read_file(EPD_SOURCE_DIR "/tests/unit/refresh/format-1.state", 1 << 20);
    EXPECT_TRUE(decode_state(bytes, panel_called(mono), instant) == sample_history());
}

TEST(StateFormat, KeepsEveryField) {
    const Panel& panel = panel_called(mono);
    for (const History& history : {sample_history(), blank_history(panel)}) {
        EXPECT_TRUE(decode_state(encode_state(history, panel, instant), panel, instant) == history);
    }
}

TEST(StateFormat, KeepsTheLastOfAnOddNumberOfPixels) {
    Panel panel = panel_called(mono);
    panel.size = {9, 3};
    for (const Ink last : {Ink::Black, Ink::White}) {
        History history = blank_history(panel);
        history.glass = Frame(panel.size, Ink::LightGray);
        history.glass->at(8, 2) = last;
        EXPECT_EQ(decode_state(encode_state(history, panel, instant), panel, instant), history);
    }
}

TEST(StateFormat, TakesATimeInTheFutureAsNow) {
    const Panel& panel = panel_called(mono);
    const Instant after_boot{Time(20s), 20s};
    EXPECT_EQ(
        decode_state(encode_state(sample_history(), panel, instant), panel, after_boot).last_flash,
        after_boot.now);
}

TEST(StateFormat, NamesWhyAFileIsRefused) {
    const Panel& panel = panel_called(mono);
    const std::string good = encode_state(sample_history(), panel, instant);
    const auto refusal = [](const std::string& bytes, const Panel& reader) {
        return error_of([&] { decode_state(bytes, reader, instant); });
    };
    EXPECT_THAT(refusal("", panel), HasSubstr("cut short"));
    EXPECT_THAT(refusal("format = 1\nmode = 2", panel), HasSubstr("not a state file"));
    EXPECT_THAT(refusal(good.substr(0, 100), panel), HasSubstr("damaged"));
    EXPECT_THAT(refusal(std::string(good).replace(8, 1, "\2"), panel), HasSubstr("format 2"));
    EXPECT_THAT(refusal(good, panel_called("gdem0097z61")), HasSubstr("is for " + mono));
}

}  // namespace
}  // namespace epd::test
