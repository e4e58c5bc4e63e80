// SPDX-License-Identifier: MIT
#include "waveform/lanes.hpp"

#include <algorithm>
#include <cctype>
#include <optional>
#include <set>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

constexpr int first_table_command = 0x20;

/// Splits at signs, between letters and digits, and where camelCase does. In lower case.
std::vector<std::string> words_in(const std::string& name) {
    const auto class_of = [](unsigned char c) {
        return std::isdigit(c) != 0   ? '0'
               : std::isupper(c) != 0 ? 'A'
               : std::islower(c) != 0 ? 'a'
                                      : '_';
    };
    std::vector<std::string> words;
    char last = '_';
    for (const char letter : name) {
        const char now = class_of(letter);
        if (now != '_' && now != last && !(last == 'A' && now == 'a')) {
            words.emplace_back();
        }
        if (now != '_') {
            words.back() += lower({&letter, 1});
        }
        last = now;
    }
    for (std::string& word : words) {
        word.erase(0, word.starts_with("lut") ? 3 : 0);
        word.resize(word.size() - (word.ends_with("lut") ? 3 : 0));
    }
    std::erase(words, "");
    return words;
}

/// Such as bw, kw, b2w or blacktowhite.
std::optional<int> lane_of_pair(std::string_view text) {
    const auto take = [&text](std::initializer_list<std::string_view> spellings) {
        const auto* found =
            ranges::find_if(spellings, [&](auto word) { return text.starts_with(word); });
        text.remove_prefix(found == spellings.end() ? 0 : found->size());
        return found != spellings.end();
    };
    const auto take_black = [&]() -> std::optional<bool> {
        if (take({"white", "w"})) {
            return false;
        }
        return take({"black", "b", "k"}) ? std::optional(true) : std::nullopt;
    };
    const auto from = take_black();
    take({"to", "2"});
    const auto to = take_black();
    if (!from || !to || !text.empty()) {
        return std::nullopt;
    }
    return 1 + int{*from} + 2 * int{*to};
}

/// All that an array's name and first byte say of its lane.
std::set<int> lanes_told_by(ByteArray& array) {
    std::set<int> lanes;
    const std::vector<std::string> words = words_in(array.name);
    for (std::size_t i = 0; i < words.size(); ++i) {
        const std::string& word = words[i];
        if (word.find("vcom") != std::string::npos || word == "com" ||
            lower(array.name).ends_with("lutc")) {
            lanes.insert(0);
        } else if (word.size() == 2 && word >= "20" && word <= "24") {
            lanes.insert(word[1] - '0');
        }
        std::string joined;
        for (std::size_t end = i; end < std::min(i + 3, words.size()); ++end) {
            if (const auto lane = lane_of_pair(joined += words[end])) {
                lanes.insert(*lane);
            }
        }
    }
    // Groups have 6 bytes, and VCOM's table may have 2 more.
    if (const int lane = array.bytes.at(0) - first_table_command;
        array.bytes.size() % 2 == 1 && lane >= 0 && lane < std::ssize(table_names) &&
        (array.bytes.size() % 6 == 1 || (lane == 0 && array.bytes.size() % 6 == 3))) {
        lanes.insert(lane);
        array.bytes.erase(array.bytes.begin());
    }
    return lanes;
}

/// Such as lut1 to lut5, a to e, or no names at all.
bool only_count(const std::vector<ByteArray>& arrays) {
    return std::ranges::adjacent_find(arrays, [](const ByteArray& first, const ByteArray& second) {
               std::string next = first.name;
               if (!next.empty()) {
                   ++next.back();
               }
               return second.name != next;
           }) == arrays.end();
}

}  // namespace

ByteArray take_border(std::vector<ByteArray>& arrays, bool chosen) {
    auto found = ranges::find_if(arrays, [](const ByteArray& array) {
        return ranges::any_of(words_in(array.name), [](const std::string& word) {
            return word == "bd" || word == "border" || word == "25";
        });
    });
    if (found == arrays.end() && !chosen) {
        fail(
            "nothing tells which of the six tables is the border's; name it lut_border, or give "
            "all six to --array with that last");
    }
    found = found == arrays.end() ? found - 1 : found;
    ByteArray border = std::move(*found);
    arrays.erase(found);
    return border;
}

void sort_into_lanes(std::vector<ByteArray>& arrays, bool chosen,
                     const std::function<void(const std::string&)>& warn) {
    constexpr std::string_view remedy = "name them lut_vcom, lut_ww, lut_bw, lut_wb and lut_bb";
    std::vector<std::optional<ByteArray>> sorted(arrays.size());
    std::vector<std::string> unknown;
    bool in_order = true;
    for (std::size_t i = 0; i < arrays.size(); ++i) {
        const std::set<int> lanes = lanes_told_by(arrays[i]);
        if (lanes.empty()) {
            unknown.push_back(quote(arrays[i].name));
            continue;
        }
        const int lane = *lanes.begin();
        if (lanes.size() > 1) {
            fail("{} could be the {} table or the {} one; {}", quote(arrays[i].name),
                 table_names.at(lane), table_names.at(*lanes.rbegin()), remedy);
        }
        if (const auto& other = sorted.at(lane)) {
            fail("{} and {} are both the {} table; {}", quote(other->name), quote(arrays[i].name),
                 table_names.at(lane), remedy);
        }
        sorted.at(lane) = arrays[i];
        in_order = in_order && lane == static_cast<int>(i);
    }
    if (unknown.empty()) {
        ranges::transform(sorted, arrays.begin(),
                          [](const auto& array) { return array.value_or(ByteArray{}); });
        return;
    }
    if (!in_order || (!chosen && !only_count(arrays))) {
        fail("nothing tells which table {} is; {}, or give all five to --array in that order",
             unknown.front(), remedy);
    }
    if (!chosen) {
        warn(
            "the arrays' names tell no lanes, so they are taken as vcom, ww, bw, wb and bb; if "
            "that is wrong, name them so");
    }
}

}  // namespace epd
