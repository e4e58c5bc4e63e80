// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/format.hpp"

namespace epd {

/// Text that is copied from a web page has these for spaces.
inline constexpr std::string_view no_break_space = "\xC2\xA0";

/// The bytes of a text file as UTF-8 with LF line ends and no byte-order mark. Takes UTF-8 and
/// UTF-16. Anything else is an error that names `origin` and the line.
std::string decode_text(std::string_view bytes, std::string_view origin);

std::string lower(std::string_view text);
std::string_view trim(std::string_view text);
/// The parts between the separators, empty ones too.
std::vector<std::string_view> split(std::string_view text, char separator);

/// `text` with control characters made visible, for a log or a terminal.
std::string printable(std::string_view text);

/// The few of `known` that `word` may be a slip for, nearest first.
std::vector<std::string> near_matches(std::string_view word, const std::vector<std::string>& known);

/// "a, b, c", with `last` before the final word.
std::string join(const std::vector<std::string>& words, std::string_view last = ", ");

/// Each of `items` in `pattern`, with `between`.
template <typename Items>
std::string join_as(const Items& items, std::string_view between, std::string_view pattern = "{}") {
    std::string text;
    std::string_view gap;
    for (const auto& item : items) {
        text.append(std::exchange(gap, between)) += formatted_from(pattern, {item});
    }
    return text;
}

/// A word from outside, fit for a message: printable, in quotes, and cut short if it is long.
std::string quote(std::string_view text);

/// The remedy for an unknown word: "did you mean X?", or all of `known` when none is near.
std::string suggest(std::string_view word, const std::vector<std::string>& known);

}  // namespace epd
