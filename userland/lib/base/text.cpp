// SPDX-License-Identifier: MIT
#include "base/text.hpp"

#include <algorithm>
#include <cstdint>
#include <numeric>
#include <optional>

#include "base/error.hpp"
#include "base/ranges.hpp"

namespace epd {
namespace {

constexpr std::string_view utf8_mark = "\xEF\xBB\xBF";

enum class ByteOrder { Little, Big };

struct Character {
    char32_t code = 0;
    std::size_t length = 0;
};

bool is_surrogate(char32_t code) {
    return code >= 0xD800 && code <= 0xDFFF;
}

/// The character that `text` starts with, if that is well-formed UTF-8.
std::optional<Character> first_character(std::string_view text) {
    const auto lead = static_cast<std::uint8_t>(text.front());
    if (lead < 0x80) {
        return Character{lead, 1};
    }
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || text.size() < length) {
        return std::nullopt;
    }
    char32_t code = lead & (0x7FU >> length);
    for (const char next : text.substr(1, length - 1)) {
        if ((next & 0xC0) != 0x80) {
            return std::nullopt;
        }
        code = code << 6 | (next & 0x3F);
    }
    const char32_t least = length == 4 ? 0x10000 : length == 3 ? 0x800 : 0x80;
    if (code < least || code > 0x10FFFF || is_surrogate(code)) {
        return std::nullopt;
    }
    return Character{code, length};
}

void append_utf8(std::string& text, char32_t code) {
    if (code < 0x80) {
        text += static_cast<char>(code);
        return;
    }
    const int followers = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
    text += static_cast<char>(0xFF80U >> followers | code >> (6 * followers));
    for (int i = followers - 1; i >= 0; --i) {
        text += static_cast<char>(0x80 | (code >> (6 * i) & 0x3F));
    }
}

[[noreturn]] void fail_after(std::string_view good, std::string_view origin,
                             std::string_view cause) {
    fail("{}:{}: {}; save the file as UTF-8 text", printable(origin), ranges::count(good, '\n') + 1,
         cause);
}

/// Without a mark, the zero half of a first character in ASCII gives UTF-16 away.
std::optional<ByteOrder> utf16_order(std::string_view bytes) {
    if (bytes.size() < 2) {
        return std::nullopt;
    }
    if (bytes.starts_with("\xFF\xFE") || (bytes[0] != 0 && bytes[1] == 0)) {
        return ByteOrder::Little;
    }
    if (bytes.starts_with("\xFE\xFF") || (bytes[0] == 0 && bytes[1] != 0)) {
        return ByteOrder::Big;
    }
    return std::nullopt;
}

std::string from_utf16(std::string_view bytes, ByteOrder order, std::string_view origin) {
    std::string text;
    const auto take_unit = [&]() -> char32_t {
        if (bytes.size() < 2) {
            fail_after(text, origin, "the UTF-16 text ends inside a character");
        }
        const char32_t first = static_cast<std::uint8_t>(bytes[0]);
        const char32_t second = static_cast<std::uint8_t>(bytes[1]);
        bytes.remove_prefix(2);
        return order == ByteOrder::Big ? first << 8 | second : second << 8 | first;
    };
    while (!bytes.empty()) {
        char32_t code = take_unit();
        if (is_surrogate(code)) {
            const char32_t low = take_unit();
            if (code >= 0xDC00 || low < 0xDC00 || low > 0xDFFF) {
                fail_after(text, origin, "this is not valid UTF-16");
            }
            code = 0x10000 + ((code - 0xD800) << 10) + (low - 0xDC00);
        }
        append_utf8(text, code);
    }
    return text;
}

/// How many bytes at the start are ASCII that needs no cleaning.
std::size_t plain_length(std::string_view text) {
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(text.data());
    const std::size_t size = text.size();
    std::size_t length = 0;
    while (length < size && bytes[length] != 0 && bytes[length] != '\r' && bytes[length] < 0x80) {
        ++length;
    }
    return length;
}

std::string clean_utf8(std::string_view rest, std::string_view origin) {
    while (rest.starts_with(utf8_mark)) {
        rest.remove_prefix(utf8_mark.size());
    }
    std::string text;
    text.reserve(rest.size());
    while (!rest.empty()) {
        if (const std::size_t plain = plain_length(rest); plain > 0) {
            text += rest.substr(0, plain);
            rest.remove_prefix(plain);
            continue;
        }
        const auto character = first_character(rest);
        if (!character || character->code == 0) {
            fail_after(text, origin,
                       formatted("byte 0x{:02X} is not UTF-8 text",
                                 static_cast<std::uint8_t>(rest.front())));
        }
        if (character->code != '\r') {
            text += rest.substr(0, character->length);
        } else if (!rest.starts_with("\r\n")) {
            text += '\n';
        }
        rest.remove_prefix(character->length);
    }
    return text;
}

/// Controls, and the marks that break a line or reverse the text around them.
bool is_control(char32_t code) {
    return code < 0x20 || (code >= 0x7F && code < 0xA0) || (code >= 0x2028 && code <= 0x202E) ||
           (code >= 0x2066 && code <= 0x2069) || code == 0xFFFE || code == 0xFFFF;
}

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
    std::vector<std::size_t> row(b.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<std::size_t> above = row;
    std::vector<std::size_t> two_above = row;
    for (std::size_t i = 1; i <= a.size(); ++i) {
        two_above.swap(above);
        above.swap(row);
        row[0] = i;
        for (std::size_t j = 1; j <= b.size(); ++j) {
            const std::size_t change = a[i - 1] == b[j - 1] ? 0 : 1;
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + change});
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = std::min(row[j], two_above[j - 2] + 1);
            }
        }
    }
    return row.back();
}

}  // namespace

std::string decode_text(std::string_view bytes, std::string_view origin) {
    if (const auto order = utf16_order(bytes)) {
        return clean_utf8(from_utf16(bytes, *order, origin), origin);
    }
    return clean_utf8(bytes, origin);
}

std::string lower(std::string_view text) {
    std::string result(text);
    for (char& c : result) {
        if (c >= 'A' && c <= 'Z') {
            c += 'a' - 'A';
        }
    }
    return result;
}

std::string_view trim(std::string_view text) {
    for (std::size_t before = 0; before != text.size();) {
        before = text.size();
        for (const std::string_view space : std::initializer_list<std::string_view>{
                 " ", "\t", "\n", "\r", "\f", "\v", no_break_space}) {
            text.remove_prefix(text.starts_with(space) ? space.size() : 0);
            text.remove_suffix(text.ends_with(space) ? space.size() : 0);
        }
    }
    return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
    std::vector<std::string_view> parts;
    for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
        parts.push_back(text.substr(start, text.find(separator, start) - start));
    }
    return parts;
}

std::string printable(std::string_view text) {
    std::string result;
    while (!text.empty()) {
        const auto character = first_character(text);
        const std::string_view piece = text.substr(0, character ? character->length : 1);
        if (character && !is_control(character->code)) {
            result += piece;
        } else {
            for (const char byte : piece) {
                result += formatted("\\x{:02x}", static_cast<std::uint8_t>(byte));
            }
        }
        text.remove_prefix(piece.size());
    }
    return result;
}

std::vector<std::string> near_matches(std::string_view word,
                                      const std::vector<std::string>& known) {
    constexpr std::size_t most_matches = 3;
    constexpr std::size_t longest_word = 100;
    const std::string wanted = lower(trim(word).substr(0, longest_word));
    const std::size_t tolerance = std::max<std::size_t>(1, wanted.size() / 3);

    std::vector<std::pair<std::size_t, std::string>> ranked;
    for (const std::string& name : known) {
        const std::string candidate = lower(name);
        const std::size_t distance = edit_distance(wanted, candidate);
        const bool part = std::min(wanted.size(), candidate.size()) >= 3 &&
                          (candidate.find(wanted) != std::string::npos ||
                           wanted.find(candidate) != std::string::npos);
        if (distance <= tolerance || part) {
            ranked.emplace_back(part ? std::min<std::size_t>(distance, 2) : distance, name);
        }
    }
    std::ranges::sort(ranked);
    ranked.erase(std::unique(ranked.begin(), ranked.end()), ranked.end());

    std::vector<std::string> matches;
    for (const auto& [distance, name] : ranked) {
        if (matches.size() < most_matches && distance <= ranked.front().first + 1) {
            matches.push_back(name);
        }
    }
    return matches;
}

std::string join(const std::vector<std::string>& words, std::string_view last) {
    std::string text;
    for (std::size_t i = 0; i < words.size(); ++i) {
        text += i == 0 ? "" : i + 1 == words.size() ? last : ", ";
        text += words[i];
    }
    return text;
}

std::string quote(std::string_view text) {
    constexpr std::size_t longest = 60;
    return formatted("'{}{}'", printable(text.substr(0, longest)),
                     text.size() > longest ? "..." : "");
}

std::string suggest(std::string_view word, const std::vector<std::string>& known) {
    const auto matches = near_matches(word, known);
    return matches.empty() ? "use " + join(known, " or ")
                           : "did you mean " + join(matches, " or ") + "?";
}

}  // namespace epd
