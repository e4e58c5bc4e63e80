// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace epd {

/// A piece of C, C++, Python or Rust.
struct SourceToken {
    enum Kind { Word, Sign, ByteString, Text, Directive };

    Kind kind = Word;
    /// For a byte string, what stands between its quotes. For a directive, what follows the #.
    std::string text;
    int line = 1;

    bool is(std::string_view signs) const {
        return kind == Sign && signs.find(text[0]) != std::string_view::npos;
    }
};

/// Leaves out comments, spaces and line continuations. `line` is that of the text's start.
std::vector<SourceToken> split_source(std::string_view text, int line = 1);

}  // namespace epd
