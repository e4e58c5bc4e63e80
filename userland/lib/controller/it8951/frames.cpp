// SPDX-License-Identifier: MIT
#include "controller/it8951/frames.hpp"

#include "base/error.hpp"

namespace epd {
namespace {

constexpr std::uint16_t before_command = 0x6000;
constexpr std::uint16_t before_data = 0x0000;
constexpr std::uint16_t before_read = 0x1000;

/// How long HRDY must stand high to count.
constexpr Duration steady_ready = 200us;
/// GxEPD2 sees an ordinary word take 6 ms at most, and owners see the firmware start in 800 ms.
constexpr Duration longest_word = 400ms;

}  // namespace

void Frames::command(std::uint16_t code, std::initializer_list<int> arguments) {
    open(before_command);
    bus_.send(high_first({code}), true);
    for (const int argument : arguments) {
        write(high_first({argument}));
    }
}

void Frames::write(ByteSpan bytes) {
    open(before_data);
    bus_.send(bytes, true);
}

Frames::Words Frames::read(std::size_t count) {
    open(before_read);
    Bytes bytes(2);
    bus_.send(bytes, false);
    pace();
    bytes.resize(2 * count);
    bus_.receive(bytes, true);
    Words words(count);
    for (std::size_t i = 0; i < count; ++i) {
        words[i] = bytes[2 * i] << 8 | bytes[2 * i + 1];
    }
    return words;
}

bool Frames::await(std::string_view step, Time start, Duration limit) {
    bool long_low = false;
    for (;;) {
        bus_.await_edge(0s);
        const Duration passed = clock_.now() - start;
        const bool high = ready();
        // A line that never stops ringing is believed at the limit.
        if (high && (!bus_.await_edge(steady_ready) || passed >= limit) && ready()) {
            bus_.note_wait();
            return long_low;
        }
        if (passed >= limit) {
            throw PanelError(PanelError::Kind::Stuck,
                             formatted("HRDY ({}) is stuck low: the {} did not end within {:g} s; "
                                       "check the board's supply and its header",
                                       bus_.busy_line(), step, seconds(limit)));
        }
        if (!high) {
            long_low |= passed >= longest_word;
            bus_.await_edge(std::min(limit - passed, longest_word));
        }
    }
}

void Frames::pace() {
    if (await("transfer", clock_.now(), step_limit_)) {
        throw PanelError(PanelError::Kind::Disturbed,
                         "the IT8951 has started anew, as when it loses power; check its supply");
    }
}

void Frames::open(std::uint16_t preamble) {
    pace();
    bus_.send(high_first({preamble}), false);
    pace();
}

}  // namespace epd
