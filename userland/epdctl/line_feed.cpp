// SPDX-License-Identifier: MIT
#include "epdctl/line_feed.hpp"

#include <array>

#include "base/error.hpp"
#include "base/poll.hpp"
#include "base/text.hpp"
#include "text/stencil.hpp"

namespace epd {

std::optional<std::string> LineFeed::next(std::optional<Duration> timeout) {
    // An endless flood must still show a line now and then.
    constexpr int most_reads = 64;
    std::optional<std::string> newest;
    for (int reads = 0; !ended_ && (!newest || reads < most_reads); ++reads) {
        const auto [input, signal] = poll_for(newest ? 0s : timeout, STDIN_FILENO, signals_.get());
        if (input.revents == 0 && signal.revents == 0) {
            break;
        }
        ended_ = interrupted_ = signal.revents != 0;
        if (!ended_) {
            read_some(newest);
        }
    }
    return newest;
}

void LineFeed::read_some(std::optional<std::string>& newest) {
    std::array<char, 4096> buffer{};
    const ssize_t count = ::read(STDIN_FILENO, buffer.data(), buffer.size());
    if (count < 0) {
        fail_errno("cannot read standard input");
    }
    ended_ = count == 0;
    for (const char c : ended_ ? "\n" : std::string_view(buffer.data(), count)) {
        // Programs that report progress end their lines with CR alone.
        if (c != '\n' && c != '\r') {
            unfinished_.append(unfinished_.size() <= longest_text ? 1 : 0, c);
        } else if (std::string line = std::exchange(unfinished_, {}); !trim(line).empty()) {
            newest = std::move(line);
        }
    }
}

}  // namespace epd
