// SPDX-License-Identifier: MIT
#include "waveform/arrays.hpp"

#include <algorithm>
#include <charconv>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "waveform/numbers.hpp"

namespace epd {
namespace {

constexpr std::string_view opening = "{[(";
constexpr std::string_view closing = "}])";

/// Every waveform has three zeros in a row, and no text does, not even in UTF-16.
bool is_raw(std::string_view bytes) {
    return bytes.find(std::string_view("\0\0\0", 3)) != std::string_view::npos;
}

std::string with_plain_spaces(std::string text) {
    for (std::size_t at = 0; (at = text.find(no_break_space, at)) != std::string::npos;) {
        text[at] = text[at + 1] = ' ';
    }
    return text;
}

/// Decimal has zeros of one digit, and every waveform has zeros.
std::optional<Bytes> as_bare_hex(Tokens tokens) {
    Bytes bytes;
    for (const SourceToken& token : tokens) {
        const char* end = token.text.data() + token.text.size();
        if (!token.is(",;{}[]()") &&
            (token.text.size() != 2 ||
             std::from_chars(token.text.data(), end, bytes.emplace_back(), 16).ptr != end)) {
            return std::nullopt;
        }
    }
    return bytes;
}

/// Goes through source code for its assignments.
class ArrayFinder {
public:
    ArrayFinder(Tokens tokens, std::string_view origin)
        : tokens_(tokens), origin_(origin), numbers_(origin) {}

    std::vector<ByteArray> find() {
        const bool assigns =
            ranges::any_of(tokens_, [](const SourceToken& token) { return token.is("="); });
        const bool bracketed =
            ranges::any_of(tokens_, [](const SourceToken& token) { return token.is(opening); });
        for (std::size_t at = 0; at < tokens_.size();) {
            const SourceToken& token = tokens_[at];
            if (token.kind == SourceToken::Directive) {
                obey(token);
                ++at;
            } else if (assigns) {
                at = token.is("=") ? read_assignment(at) : at + 1;
            } else if (token.is(closing)) {
                fail("{}:{}: this bracket closes nothing; paste the whole array", origin_,
                     token.line);
            } else if (bracketed && !token.is(opening) && token.kind != SourceToken::ByteString) {
                at = at + 1 < tokens_.size() && token.kind == SourceToken::Word &&
                             tokens_[at + 1].is("[")
                         ? end_of(at + 1)
                         : at + 1;
            } else {
                const std::size_t end = bracketed ? end_of(at) : tokens_.size();
                add(name_before(at), at, end);
                at = end;
            }
        }
        return std::move(arrays_);
    }

private:
    void obey(const SourceToken& directive) {
        const auto words = split_source(directive.text, directive.line);
        if (words.size() > 1 && words[0].text == "undef") {
            numbers_.undefine(words[1].text);
        } else if (words.size() > 2 && words[0].text == "define") {
            // A macro is pasted as text, so a sum without brackets would not bind as it does here.
            const bool whole = words.size() == 3 || (words[2].is("(") && words.back().is(")"));
            numbers_.define(words[1].text, Tokens(words).subspan(2, whole ? words.size() - 2 : 0));
        }
    }

    /// Just past the brackets that open at `at`, or the byte strings that start there.
    std::size_t end_of(std::size_t at) const {
        int depth = 0;
        do {
            if (at == tokens_.size()) {
                fail("{}:{}: the array does not end; paste all of it", origin_,
                     tokens_.back().line);
            }
            depth += tokens_[at].is(opening) ? 1 : tokens_[at].is(closing) ? -1 : 0;
            ++at;
        } while (depth > 0 || (at < tokens_.size() && tokens_[at].kind == SourceToken::ByteString &&
                               tokens_[at - 1].kind == SourceToken::ByteString));
        return at;
    }

    /// The index of the declared name, in `T name[3] PROGMEM` or `name: [u8; 3]`, which ends at
    /// `end`.
    std::optional<std::size_t> declared_before(std::size_t end) const {
        constexpr std::size_t longest_declaration = 24;
        std::optional<std::size_t> name;
        int depth = 0;
        for (std::size_t back = 1; back <= std::min(end, longest_declaration); ++back) {
            const std::size_t at = end - back;
            const SourceToken& token = tokens_[at];
            if (depth == 0 && (token.is(";{}=") || (name && token.line != tokens_[*name].line))) {
                break;
            }
            depth += token.is(closing) ? 1 : token.is(opening) ? -1 : 0;
            const bool typed = at + 2 < end && tokens_[at + 1].is(":") && !tokens_[at + 2].is(":");
            if (depth == 0 && token.kind == SourceToken::Word && token.text != "PROGMEM" &&
                (!name || typed)) {
                name = at;
            }
        }
        return name;
    }

    std::string name_before(std::size_t end) const {
        const auto at = declared_before(end);
        return at ? tokens_[*at].text : "";
    }

    /// Returns where to go on.
    std::size_t read_assignment(std::size_t sign) {
        const auto name = declared_before(sign);
        if (!name || tokens_[sign - 1].is("=!<>+-*|&") || sign + 1 == tokens_.size() ||
            tokens_[sign + 1].is("=")) {
            return sign + 1;
        }
        std::size_t start = sign + 1;
        const auto is_wrapper = [this](std::size_t at) {
            return at + 1 < tokens_.size() &&
                   (tokens_[at].is("&*") || tokens_[at].text == "bytes" ||
                    tokens_[at].text == "bytearray");
        };
        for (; is_wrapper(start); ++start) {
        }
        std::size_t end = start;
        while (end < tokens_.size() && tokens_[end].line == tokens_[start].line &&
               !tokens_[end].is(";") && end - start < 64) {
            ++end;
        }
        const Tokens value = tokens_.subspan(start, end - start);
        const bool listed =
            tokens_[start].is(opening) || tokens_[start].kind == SourceToken::ByteString;
        if (!listed || numbers_.value_of(value)) {
            numbers_.define(tokens_[*name].text, value);
            return start;
        }
        end = end_of(start);
        add(tokens_[*name].text, start, end);
        pad(*name, arrays_.back());
        return end;
    }

    /// C fills an array that is declared longer than its list with zeros.
    void pad(std::size_t name, ByteArray& array) const {
        constexpr std::int64_t longest = 4096;
        if (tokens_[name + 1].is("[")) {
            const std::size_t end = end_of(name + 1);
            const auto size = numbers_.value_of(tokens_.subspan(name + 2, end - name - 3));
            if (size && *size > std::ssize(array.bytes) && *size <= longest &&
                array.fault.empty()) {
                array.bytes.resize(*size);
                array.length = *size;
            }
        }
    }

    void add(std::string name, std::size_t start, std::size_t end) {
        const Tokens items = tokens_.subspan(start, end - start);
        ByteArray& array = arrays_.emplace_back(ByteArray{std::move(name)});
        try {
            if (end < tokens_.size() && tokens_[end].is("+*")) {
                numbers_.refuse(tokens_[end]);
            }
            const auto bare = as_bare_hex(items);
            array.bytes = bare ? *bare : read_items(items);
            array.length = array.bytes.size();
        } catch (const Error& error) {
            array.fault = error.what();
            array.length =
                1 + ranges::count_if(items, [](const SourceToken& token) { return token.is(","); });
        }
    }

    Bytes read_items(Tokens items) const {
        Bytes bytes;
        int depth = 0;
        while (!items.empty()) {
            const SourceToken& token = items.front();
            const auto is_sum = [&] {
                const auto close = ranges::find_if(items, [](const SourceToken& next) {
                    return next.is(",)") || next.kind == SourceToken::ByteString;
                });
                return depth > 0 && close != items.end() && close->is(")");
            };
            if (token.kind == SourceToken::ByteString) {
                ranges::copy(numbers_.unescape(token), std::back_inserter(bytes));
            } else if (token.is(opening) && !(token.is("(") && is_sum())) {
                ++depth;
            } else if (token.is(closing)) {
                --depth;
            } else if (!token.is(depth == 0 ? ",;" : ",")) {
                bytes.push_back(numbers_.take_byte(items));
                continue;
            }
            items = items.subspan(1);
        }
        return bytes;
    }

    Tokens tokens_;
    std::string_view origin_;
    Numbers numbers_;
    std::vector<ByteArray> arrays_;
};

}  // namespace

std::vector<ByteArray> find_arrays(std::string_view bytes, std::string_view origin) {
    if (is_raw(bytes)) {
        return {{.bytes = {bytes.begin(), bytes.end()}, .length = bytes.size()}};
    }
    const std::vector<SourceToken> tokens =
        split_source(with_plain_spaces(decode_text(bytes, origin)));
    std::vector<ByteArray> arrays = ArrayFinder(tokens, origin).find();
    std::erase_if(arrays, [](const ByteArray& array) { return array.length == 0; });
    return arrays;
}

}  // namespace epd
