// SPDX-License-Identifier: MIT
// The IT8951, and panels with several chips, by traffic that is written out here.
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/text.hpp"
#include "bus/trace_recorder.hpp"
#include "desk.hpp"
#include "emulator/replay.hpp"

namespace epd::test {
namespace {

using testing::HasSubstr;

/// Reads "0021 0120 0000; 0022": a command and its words, each in a frame of its own.
std::string frames_of(std::string_view script) {
    std::string text;
    for (const std::string_view command : split(script, ';')) {
        std::string_view preamble = "60 00";
        for (const std::string_view word : split(trim(command), ' ')) {
            text += fmt::format("wait\nframe {} | {} {}\n", std::exchange(preamble, "00 00"),
                                word.substr(0, 2), word.substr(2));
        }
    }
    return text;
}

/// Eight pixels by two, set up and white.
struct ShadeDesk : Desk {
    explicit ShadeDesk(const std::string& set = "M841", bool mirrored = false)
        : Desk({.id = "test",
                .chip = "IT8951",
                .size = {8, 2},
                .inks = {{Ink::Black}, {Ink::White}},
                .right_to_left = mirrored,
                .waveform_set = set}) {
        run("reset\n" + frames_of("0011 0004 0001; 0039 0001 05dc; 0034 0000 0000 0008 0002 0000"));
    }

    /// Returns a hex digit for each pixel.
    std::string run(const std::string& trace) {
        emulator::replay(parse_trace(trace, "test"), chip);
        std::string levels;
        for (const Ink ink : chip.glass().pixels()) {
            levels += fmt::format("{:x}", level_of(ink));
        }
        return levels;
    }

    std::string show(const std::string& load, const std::string& waveform = "0002") {
        return run(frames_of(load + "; 0022; 0034 0000 0000 0008 0002 " + waveform));
    }
};

const std::string ramp = "0020 0120 0123 4567 89ab cdef";

TEST(It8951, TakesPixelsInEveryFormat) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {ramp, "0123456789abcdef"},
        {"0020 0020 3210 7654 ba98 fedc", "0123456789abcdef"},
        {"0020 0122 0123 4567 89ab cdef", "fedcba9876543210"},
        {"0020 0100 1b1b e4e4", "048c048cc840c840"},
        {"0020 0130 0010 2030 4050 6070 8090 a0b0 c0d0 e0f0", "0123456789abcdef"},
        {"0020 0030 1000 3020 5040 7060 9080 b0a0 d0c0 f0e0", "0123456789abcdef"},
        {ramp + "; 0022; 0021 0120 0003 0001 0002 0001 fff0 1fff", "0123456789a01def"}};
    for (const auto& [load, levels] : cases) {
        ShadeDesk desk;
        EXPECT_EQ(desk.show(load), levels) << load;
        EXPECT_EQ(desk.complaints(), "") << load;
    }
    EXPECT_EQ(ShadeDesk("M841", true).show(ramp), "76543210fedcba98");
}

TEST(It8951, KnowsWhatEachWaveformIsMadeFor) {
    const std::string stripes = "0020 0120 0f0f 0f0f 0f0f 0f0f";
    ShadeDesk desk;
    desk.show(ramp);
    EXPECT_EQ(desk.show(stripes, "0006"), "0123456789abcdef");
    EXPECT_THAT(desk.complaints(), HasSubstr("A2 meets grays"));
    desk.chip.clear_report();
    EXPECT_EQ(desk.show(stripes, "0001"), "0f0f0f0f0f0f0f0f");
    EXPECT_EQ(desk.complaints(), "");

    ShadeDesk older("M641");
    EXPECT_EQ(older.show(stripes, "0006"), "ffffffffffffffff");
    EXPECT_THAT(older.complaints(), HasSubstr("waveform 6, which the firmware lacks"));
}

TEST(It8951, NamesEachMistake) {
    const std::string show = "0034 0000 0000 0008 0002 ";
    const std::vector<std::pair<std::string, std::string>> cases = {
        {frames_of("0020 0120 0123; 0022"), "3 words too few"},
        {frames_of(ramp + " 0000; 0022"), "1 words too many"},
        {frames_of(ramp + "; 0001"), "not ended by command 0022"},
        {frames_of(show + "0002"), "never loaded"},
        {frames_of("0034 0004 0000 0008 0002 0000"), "outside the glass"},
        {frames_of("0034 0000; 0001"), "only 1 of its arguments"},
        {frames_of("0011 020a 0000; 0020 0120"), "not that of a frame"},
        {frames_of("0002; 0020 0120"), "while the chip rests"},
        {frames_of(show + "0000") + "frame 60 00 00 01", "while HRDY is low"},
        {"frame 12 34 00 01", "no preamble"},
        {"frame 60 00 00", "not whole words"},
        {"reset\n" + frames_of(show + "0000"), "the VCOM that the board starts with"},
        {"reset\n" + frames_of(ramp + "; 0022; " + show + "0001"), "an old frame"}};
    for (const auto& [trace, complaint] : cases) {
        ShadeDesk desk;
        desk.run(trace);
        EXPECT_THAT(desk.complaints(), HasSubstr(complaint));
    }
}

TEST(It8951, MayBeReadyWhileTheGlassMovesAndThenMustBeAsked) {
    const std::string clear = frames_of("0034 0000 0000 0008 0002 0000");
    const std::string ask = frames_of("0010 1224") + "frame 10 00 00 00 00 00\nreply 00 00\n";
    for (const bool asks : {true, false}) {
        ShadeDesk desk;
        desk.chip.set("ready-during-refresh");
        desk.run(clear + (asks ? ask : "") + frames_of(ramp + "; 0022"));
        EXPECT_EQ(desk.complaints().find("being refreshed") == std::string::npos, asks);
    }
}

TEST(TraceRecorder, WritesFramesRepliesAndSelectsAsTheyWereRead) {
    const std::string text =
        frames_of("0039 0000") + "frame 10 00 | 00 00 | 00 00\nreply 05 dc\nselect 0 2\n";
    ShadeDesk desk;
    std::string written;
    TraceRecorder recorder(desk.chip, desk.clock,
                           [&](std::string_view lines) { written += lines; });
    emulator::replay(parse_trace(text, "test"), desk.chip, recorder);
    EXPECT_EQ(written, text);
}

emulator::Model pair_of(const std::string& chip, Addressing addressing) {
    emulator::Model model = small_glass(chip);
    model.size.width *= 2;
    model.split = {addressing, {{{0, 0, 16, 2}}, {{16, 0, 16, 2}}}};
    return model;
}

TEST(SeveralChips, EachKeepsItsOwnCommandInProgress) {
    Desk desk(pair_of("UC8179", Addressing::Selects));
    desk.play(uc_wide_init);
    emulator::replay(parse_trace("select 0\ncmd 13\nselect 1\ncmd 13\ndata 00 ff\n"
                                 "select 0\ndata ff 00 ff ff\nselect 1\ndata ff fe\n"
                                 "select 0 1\ncmd 12\nwait",
                                 "test"),
                     desk.chip);
    EXPECT_EQ(desk.glass(), "........################......../...............................#");
    EXPECT_EQ(desk.complaints(), "");
    EXPECT_EQ(desk.chip.report().counters.refreshes, 1U);
}

TEST(SeveralChips, TheLargeSpectraNeedsItsSelectsHeldFromACommandThroughItsData) {
    for (const bool held : {true, false}) {
        Desk desk(pair_of("EL133UF1", Addressing::Selects));
        desk.chip.hold(held);
        desk.chip.command(0x50);
        desk.chip.data(Bytes{0xf7});
        EXPECT_EQ(desk.complaints().find("has risen") == std::string::npos, held);
        desk.chip.command(0x04);
        EXPECT_EQ(desk.complaints().find("does not follow a fall") != std::string::npos, held);
    }
}

}  // namespace
}  // namespace epd::test
