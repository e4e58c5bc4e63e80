// SPDX-License-Identifier: MIT
#include "waveform/arrays.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

struct Token {
    std::string text;
    int line = 1;
};

struct Words {
    std::string name;
    std::vector<Token> tokens;
};

bool in_word(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

/// Every waveform has three zeros in a row, and no text does, not even in UTF-16.
bool is_raw(std::string_view bytes) {
    return bytes.find(std::string_view("\0\0\0", 3)) != std::string_view::npos;
}

/// Words and single signs, without comments, spaces and line continuations.
std::vector<Token> split(std::string_view text) {
    std::vector<Token> tokens;
    int line = 1;
    while (!text.empty()) {
        std::size_t length = 1;
        if (text.starts_with("//") || text.starts_with('#')) {
            length = text.find('\n');
        } else if (text.starts_with("/*")) {
            length = std::min(text.find("*/", 2), text.size()) + 2;
        } else if (in_word(text[0])) {
            length = std::ranges::find_if_not(text, in_word) - text.begin();
            tokens.push_back({lower(text.substr(0, length)), line});
        } else if (std::string_view(" \t\n\\").find(text[0]) == std::string_view::npos) {
            tokens.push_back({std::string(1, text[0]), line});
        }
        line += static_cast<int>(std::ranges::count(text.substr(0, length), '\n'));
        text.remove_prefix(std::min(length, text.size()));
    }
    return tokens;
}

bool is_one_of(const Token& token, std::string_view signs) {
    return token.text.size() == 1 && signs.find(token.text[0]) != std::string_view::npos;
}

/// Whether the bracket at `index` holds a size, as in `lut[153]`.
bool opens_size(const std::vector<Token>& tokens, std::size_t index) {
    return tokens[index].text == "[" && index > 0 && in_word(tokens[index - 1].text[0]);
}

/// What stands in each outermost pair of brackets, or all of it where there are none.
std::vector<Words> gather(const std::vector<Token>& tokens, std::string_view origin) {
    const bool bracketed =
        std::ranges::any_of(tokens, [](const Token& token) { return is_one_of(token, "{[("); });
    std::vector<Words> arrays(bracketed ? 0 : 1);
    std::string declaration;
    int depth = 0;
    for (std::size_t i = 0; i < tokens.size(); ++i) {
        const Token& token = tokens[i];
        if (depth == 0 && opens_size(tokens, i)) {
            while (i < tokens.size() && tokens[i].text != "]") {
                ++i;
            }
        } else if (is_one_of(token, "{[(")) {
            if (depth++ == 0) {
                arrays.push_back({std::exchange(declaration, {})});
            }
        } else if (is_one_of(token, "}])")) {
            if (--depth < 0) {
                fail("{}:{}: this bracket closes nothing; paste the whole array", origin,
                     token.line);
            }
        } else if (bracketed && depth == 0) {
            declaration += token.text + " ";
        } else if (!is_one_of(token, ",;")) {
            arrays.back().tokens.push_back(token);
        }
    }
    if (depth > 0) {
        fail("{}:{}: the array does not end; paste all of it", origin, tokens.back().line);
    }
    std::erase_if(arrays, [](const Words& words) { return words.tokens.empty(); });
    return arrays;
}

std::uint8_t read_number(const Token& token, bool bare_hex, std::string_view origin) {
    std::string_view digits = token.text;
    int base = bare_hex ? 16 : 10;
    if (!bare_hex && (digits.starts_with("0x") || digits.starts_with("0b"))) {
        base = digits[1] == 'x' ? 16 : 2;
        digits.remove_prefix(2);
    }
    std::uint8_t byte = 0;
    const auto result = std::from_chars(digits.data(), digits.data() + digits.size(), byte, base);
    // To C a leading zero means octal, and to a person it means hex.
    const bool unclear = base == 10 && digits.starts_with('0') && byte > 7;
    if (result.ec != std::errc{} || result.ptr != digits.data() + digits.size() || unclear) {
        fail("{}:{}: {} is not a byte; write each as 0x1E or 30, with no names or sums", origin,
             token.line, quote(token.text));
    }
    return byte;
}

}  // namespace

std::vector<ByteArray> find_arrays(std::string_view bytes, std::string_view origin) {
    if (is_raw(bytes)) {
        return {{.bytes = {bytes.begin(), bytes.end()}}};
    }
    std::vector<ByteArray> arrays;
    for (const Words& words : gather(split(decode_text(bytes, origin)), origin)) {
        // Decimal has zeros of one digit, and every waveform has zeros.
        const bool bare_hex = std::ranges::all_of(
            words.tokens, [](const Token& token) { return token.text.size() == 2; });
        ByteArray& array = arrays.emplace_back(ByteArray{words.name});
        for (const Token& token : words.tokens) {
            array.bytes.push_back(read_number(token, bare_hex, origin));
        }
    }
    return arrays;
}

}  // namespace epd
