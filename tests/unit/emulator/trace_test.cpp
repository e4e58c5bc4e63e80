// SPDX-License-Identifier: MIT
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#define ZLIB_CONST
#include <zlib.h>

#include "bus/trace_recorder.hpp"
#include "desk.hpp"
#include "emulator/replay.hpp"
#include "support/support.hpp"

namespace epd::test {
namespace {

using Kind = TraceEvent::Kind;
using testing::HasSubstr;

const std::string clean =
    "# reset line low for 5 ms\nreset\ncmd 24\ndata ff 0a\ndata 3c\nread 2\nwait\ndelay 0.25\n";
const Trace events = {{Kind::Reset, 2, {}, 5ms},
                      {Kind::Command, 3, {0x24}},
                      {Kind::Data, 4, {0xff, 0x0a, 0x3c}},
                      {Kind::Read, 6, {0, 0}},
                      {Kind::Wait, 7},
                      {Kind::Delay, 8, {}, 250us}};

std::string gzip(const std::string& text) {
    z_stream stream{};
    deflateInit2(&stream, 1, Z_DEFLATED, MAX_WBITS + 16, 8, Z_DEFAULT_STRATEGY);
    std::string packed(deflateBound(&stream, text.size()), '\0');
    stream.next_in = reinterpret_cast<const Bytef*>(text.data());
    stream.avail_in = text.size();
    stream.next_out = reinterpret_cast<Bytef*>(packed.data());
    stream.avail_out = packed.size();
    deflate(&stream, Z_FINISH);
    packed.resize(stream.total_out);
    deflateEnd(&stream);
    return packed;
}

std::string error_in(const std::string& bytes) {
    return error_of([&] { parse_trace(bytes, "t"); });
}

TEST(TraceFile, IsReadAsPeopleSaveIt) {
    std::string utf16 = "\xff\xfe";
    for (const char letter : clean) {
        utf16 += {letter, '\0'};
    }
    const std::string untidy =
        "\xef\xbb\xbf#Reset line low for 5 ms\r\n  RESET \r\nCmd\t0x24 # RAM\r\nDATA 0XFF, A,\r\n"
        "data\xc2\xa0"
        "3C\r\nread  2\r\nWait\r\ndelay .25";
    const std::string joined = gzip(clean.substr(0, 30)) + gzip(clean.substr(30));
    for (const std::string& bytes :
         {clean, untidy, utf16, gzip(clean), gzip(utf16), joined, gzip(clean) + '\0'}) {
        EXPECT_EQ(parse_trace(bytes, "t"), events) << bytes;
    }
}

TEST(TraceFile, AnErrorNamesTheLineAndTheCause) {
    const std::vector<std::pair<std::string, std::string>> cases = {
        {"wiat", "did you mean wait"},       {"cmd", "is not a byte"},
        {"cmd 0x", "is not a byte"},         {"cmd 124", "is not a byte"},
        {"cmd 24 ff", "after cmd"},          {"data 00 0g", "0g"},
        {"data ff00", "is not a byte"},      {"data -1", "is not a byte"},
        {"delay -1", "is not a delay"},      {"delay 1,5", "after delay"},
        {"delay nan", "is not a delay"},     {"delay 86400001", "a day at most"},
        {"read 1.5", "is not a count"},      {"read 999999999", "limit of 96 MiB"},
        {"select", "is not a chip"},         {"select 0 4", "from 0 to 3"},
        {"frame |", "has no bytes"},         {"frame 6000", "is not a byte"},
        {"reply 00", "must follow a frame"}, {"\xe9", "not UTF-8"}};
    for (const auto& [line, cause] : cases) {
        EXPECT_THAT(error_in("reset\n" + line), AllOf(HasSubstr("t:2: "), HasSubstr(cause)));
    }
    EXPECT_THAT(error_in(""), HasSubstr("t is empty"));
}

TEST(TraceFile, DamagedGzipIsRefused) {
    std::string packed = gzip(clean);
    EXPECT_THAT(error_in(packed.substr(0, packed.size() - 1)), HasSubstr("cut short"));
    EXPECT_THAT(error_in(packed + "junk"), HasSubstr("damaged"));
    ++packed[packed.size() - 6];
    EXPECT_THAT(error_in(packed), HasSubstr("damaged"));
}

TEST(TraceRecorder, WritesWhatReplaysToTheSameTraffic) {
    const Trace original =
        trace_of(ssd_init + "32 01*153; 2f; read 1; delay 7; 24" + corner_bytes + ssd_full);
    std::string text;
    Desk first("SSD1681");
    TraceRecorder recorder(first.chip, first.clock, [&](std::string_view lines) { text += lines; });
    emulator::replay(original, first.chip, recorder);

    Desk second("SSD1681");
    const Trace recorded = parse_trace(text, "t");
    emulator::replay(recorded, second.chip);
    ASSERT_EQ(recorded.size(), original.size());
    for (std::size_t i = 0; i < original.size(); ++i) {
        EXPECT_EQ(recorded[i].kind, original[i].kind);
        EXPECT_EQ(recorded[i].bytes, original[i].bytes);
    }
    EXPECT_EQ(second.glass(), corner);
    EXPECT_EQ(second.clock.now(), first.clock.now());
}

}  // namespace
}  // namespace epd::test
