// SPDX-License-Identifier: MIT
#include "waveform/tokens.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "base/items.hpp"
#include "base/ranges.hpp"

namespace epd {
namespace {

bool in_word(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

std::size_t word_length(std::string_view text) {
    return std::ranges::find_if_not(text, in_word) - text.begin();
}

/// To Python these are comments. One that starts with such a word has a space after its #.
bool is_directive(std::string_view text) {
    constexpr std::array<std::string_view, 8> words{"define", "undef", "if",   "ifdef",
                                                    "ifndef", "elif",  "else", "endif"};
    const std::size_t start = std::min(text.find_first_not_of(" \t", 1), text.size());
    const std::string_view word = text.substr(start, word_length(text.substr(start)));
    return is_among(word, words) && (start == 1 || word == "define" || word == "undef");
}

std::size_t directive_length(std::string_view text) {
    std::size_t end = text.find('\n');
    while (end != std::string_view::npos && text[end - 1] == '\\') {
        end = text.find('\n', end + 1);
    }
    return std::min(end, text.size());
}

/// With its quotes. Zero if it does not close, as a lifetime in Rust does not.
std::size_t string_length(std::string_view text) {
    const std::string triple(3, text[0]);
    const std::string_view quote = text.substr(0, text.starts_with(triple) ? 3 : 1);
    for (std::size_t at = quote.size(); at < text.size(); at += text[at] == '\\' ? 2 : 1) {
        if (text.substr(at).starts_with(quote)) {
            return at + quote.size();
        }
        if (text[at] == '\n' && quote.size() == 1) {
            break;
        }
    }
    return 0;
}

}  // namespace

std::vector<SourceToken> split_source(std::string_view text, int line) {
    std::vector<SourceToken> tokens;
    while (!text.empty()) {
        const bool of_bytes = text.size() > 1 && (text[0] == 'b' || text[0] == 'B');
        const std::string_view rest = text.substr(of_bytes ? 1 : 0);
        const std::size_t quoted = rest[0] == '"' || rest[0] == '\'' ? string_length(rest) : 0;
        std::size_t length = 1;
        const auto add = [&](SourceToken::Kind kind, std::string_view part) {
            tokens.push_back({kind, std::string(part), line});
        };
        if (text.starts_with('#') && is_directive(text)) {
            length = directive_length(text);
            add(SourceToken::Directive, text.substr(1, length - 1));
        } else if (text.starts_with("//") || text.starts_with('#')) {
            length = text.find('\n');
        } else if (text.starts_with("/*")) {
            length = std::min(text.find("*/", 2), text.size()) + 2;
        } else if (quoted > 0) {
            length = quoted + (of_bytes ? 1 : 0);
            const std::size_t marks = quoted >= 6 && rest[1] == rest[0] ? 3 : 1;
            add(of_bytes ? SourceToken::ByteString : SourceToken::Text,
                rest.substr(marks, quoted - 2 * marks));
        } else if (in_word(text[0])) {
            length = word_length(text);
            add(SourceToken::Word, text.substr(0, length));
        } else if (std::string_view(" \t\n\\").find(text[0]) == std::string_view::npos) {
            add(SourceToken::Sign, text.substr(0, 1));
        }
        line += static_cast<int>(ranges::count(text.substr(0, length), '\n'));
        text.remove_prefix(std::min(length, text.size()));
    }
    return tokens;
}

}  // namespace epd
