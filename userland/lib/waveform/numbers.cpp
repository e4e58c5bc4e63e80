// SPDX-License-Identifier: MIT
#include "waveform/numbers.hpp"

#include <algorithm>
#include <charconv>

#include "base/error.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

/// No sum or product of two such overflows.
constexpr std::int64_t largest_number = 1 << 24;

std::optional<std::int64_t> literal(const std::string& word) {
    std::string digits = lower(word);
    std::erase(digits, '_');
    for (const std::string_view suffix : {"usize", "u8", "u"}) {
        digits.resize(digits.size() - (digits.ends_with(suffix) ? suffix.size() : 0));
    }
    const int base = digits.starts_with("0x") ? 16 : digits.starts_with("0b") ? 2 : 10;
    const char* end = digits.data() + digits.size();
    std::int64_t value = 0;
    const auto result = std::from_chars(digits.data() + (base == 10 ? 0 : 2), end, value, base);
    // To C a leading zero means octal, and to a person it means hex.
    const bool unclear = base == 10 && digits.starts_with('0') && value > 7;
    const bool sound = result.ec == std::errc{} && result.ptr == end && value <= largest_number;
    return sound && !unclear && word[0] != '_' ? std::optional(value) : std::nullopt;
}

/// How tightly the operator at the front binds. Zero if there is none.
int rank_of(Tokens tokens) {
    if (tokens.size() > 1 && tokens[0].is("<") && tokens[1].is("<")) {
        return 2;
    }
    return tokens.empty()       ? 0
           : tokens[0].is("|")  ? 1
           : tokens[0].is("+-") ? 3
           : tokens[0].is("*")  ? 4
                                : 0;
}

}  // namespace

void Numbers::refuse(const SourceToken& token) const {
    const auto known = constants_.find(token.text);
    if (known != constants_.end() && !known->second) {
        fail("{}:{}: {} has no single value; keep the one definition that you mean", origin_,
             token.line, quote(token.text));
    }
    fail("{}:{}: {} is not a byte; write each as 0x1E or 30, or #define it before", origin_,
         token.line, quote(lower(token.text)));
}

void Numbers::define(const std::string& name, Tokens value) {
    const auto number = value_of(value);
    if (const auto [entry, added] = constants_.emplace(name, number);
        !added && entry->second != number) {
        entry->second.reset();
    }
}

std::optional<std::int64_t> Numbers::value_of(Tokens tokens) const {
    try {
        const auto value = tokens.empty() ? std::nullopt : std::optional(take(tokens));
        return tokens.empty() ? value : std::nullopt;
    } catch (const Error&) {
        return std::nullopt;
    }
}

std::uint8_t Numbers::take_byte(Tokens& tokens) const {
    const SourceToken& first = tokens.front();
    const std::int64_t value = take(tokens);
    if (value < 0 || value > 255) {
        refuse(first);
    }
    return static_cast<std::uint8_t>(value);
}

// NOLINTNEXTLINE(misc-no-recursion): its depth is limited
std::int64_t Numbers::take_above(Tokens& tokens, int rank, int depth) const {
    std::int64_t value = take_operand(tokens, depth);
    for (int next = rank_of(tokens); next > rank; next = rank_of(tokens)) {
        const SourceToken& sign = tokens.front();
        tokens = tokens.subspan(sign.is("<") ? 2 : 1);
        if (tokens.empty()) {
            refuse(sign);
        }
        const std::int64_t other = take_above(tokens, next, depth);
        value = sign.is("|")   ? value | other
                : sign.is("<") ? value * (std::int64_t{1} << std::clamp<std::int64_t>(other, 0, 25))
                : sign.is("*") ? value * other
                               : value + (sign.is("+") ? other : -other);
        if (std::abs(value) > largest_number || (sign.is("<") && other < 0)) {
            refuse(sign);
        }
    }
    return value;
}

// NOLINTNEXTLINE(misc-no-recursion): likewise
std::int64_t Numbers::take_operand(Tokens& tokens, int depth) const {
    constexpr int deepest = 16;
    // MicroPython's const(1) is its argument.
    if (tokens.size() > 2 && tokens[0].text == "const" && tokens[1].is("(")) {
        tokens = tokens.subspan(1);
    }
    const SourceToken& token = tokens.front();
    tokens = tokens.subspan(1);
    if (token.is("(") && !tokens.empty() && depth < deepest) {
        const std::int64_t value = take_above(tokens, 0, depth + 1);
        if (tokens.empty() || !tokens.front().is(")")) {
            refuse(token);
        }
        tokens = tokens.subspan(1);
        return value;
    }
    const auto known = constants_.find(token.text);
    const auto value = token.kind != SourceToken::Word ? std::nullopt
                       : known != constants_.end()     ? known->second
                                                       : literal(token.text);
    if (!value) {
        refuse(token);
    }
    return *value;
}

Bytes Numbers::unescape(const SourceToken& text) const {
    constexpr std::string_view letters = "abfnrtv\\'\"";
    constexpr std::string_view meanings = "\a\b\f\n\r\t\v\\'\"";
    Bytes bytes;
    for (std::string_view rest = text.text; !rest.empty();) {
        std::size_t length = rest[0] == '\\' ? 2 : 1;
        const char kind = rest.size() > 1 ? rest[1] : ' ';
        if (length == 1) {
            bytes.push_back(rest[0]);
        } else if (letters.find(kind) != std::string_view::npos) {
            bytes.push_back(meanings[letters.find(kind)]);
        } else if (kind == '\n') {
            // Rust drops the next line's indent. Python keeps it, but no one writes bytes so.
            length = rest.find_first_not_of(" \t", 2);
        } else {
            const std::string_view digits = rest.substr(kind == 'x' ? 2 : 1, kind == 'x' ? 2 : 3);
            const auto [end, error] = std::from_chars(digits.begin(), digits.end(),
                                                      bytes.emplace_back(), kind == 'x' ? 16 : 8);
            length = end - rest.begin();
            if (error != std::errc{} || (kind == 'x' && length != 4)) {
                refuse({.text = std::string(rest.substr(0, 4)), .line = text.line});
            }
        }
        rest.remove_prefix(std::min(length, rest.size()));
    }
    return bytes;
}

}  // namespace epd
