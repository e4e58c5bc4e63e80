// SPDX-License-Identifier: MIT
#pragma once

#include <map>
#include <optional>
#include <span>

#include "base/units.hpp"
#include "waveform/tokens.hpp"

namespace epd {

using Tokens = std::span<const SourceToken>;

/// Works out the numbers in source code: literals, constants that it has been told of, and
/// + - * | << with brackets. Whatever else it meets is an error that names the line.
class Numbers {
public:
    explicit Numbers(std::string_view origin) : origin_(origin) {}

    /// A name that is given two different values, as under #if and #else, has none.
    void define(const std::string& name, Tokens value);
    void undefine(const std::string& name) { constants_.erase(name); }

    /// Reads one expression off the front of `tokens`, which must not be empty.
    std::int64_t take(Tokens& tokens) const { return take_above(tokens, 0, 0); }
    std::uint8_t take_byte(Tokens& tokens) const;
    /// Unset unless all of `tokens` is one expression.
    std::optional<std::int64_t> value_of(Tokens tokens) const;

    Bytes unescape(const SourceToken& text) const;

    [[noreturn]] void refuse(const SourceToken& token) const;

private:
    std::int64_t take_above(Tokens& tokens, int rank, int depth) const;
    std::int64_t take_operand(Tokens& tokens, int depth) const;

    std::string_view origin_;
    std::map<std::string, std::optional<std::int64_t>> constants_;
};

}  // namespace epd
