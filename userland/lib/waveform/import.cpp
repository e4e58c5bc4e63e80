// SPDX-License-Identifier: MIT
#include "waveform/import.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "waveform/arrays.hpp"
#include "waveform/drive.hpp"

namespace epd {
namespace {

/// What drivers call the tables for commands 20 to 24.
constexpr std::array<std::string_view, 5> table_names = {"vcom", "ww", "bw", "wb", "bb"};

Lut blank_lut(Layout layout, bool with_tail) {
    Lut lut(layout);
    lut.tail = with_tail ? std::optional(Tail{}) : std::nullopt;
    return lut;
}

/// Fills the writes of `blank` from `bytes`, if these are exactly as many.
std::optional<Lut> pour(const Lut& blank, ByteSpan bytes) {
    Sequence writes = encode(blank);
    for (Step& step : writes) {
        if (bytes.size() < step.data.size()) {
            return std::nullopt;
        }
        std::ranges::copy(bytes.first(step.data.size()), step.data.begin());
        bytes = bytes.subspan(step.data.size());
    }
    if (!bytes.empty()) {
        return std::nullopt;
    }
    Lut lut = decode(blank.layout, writes);
    if (encode(lut) != writes) {
        fail("it has the length for the {}, but bytes are set that must be zero there",
             name_of(blank.layout));
    }
    return lut;
}

Lut from_one_array(Bytes bytes) {
    constexpr std::size_t vcom_groups_size = 42;
    if (bytes.size() == vcom_groups_size * table_names.size()) {
        bytes.insert(bytes.begin() + vcom_groups_size, 2, 0);
    }
    for (const Lut& blank : {blank_lut(Layout::Ssd168x, false), blank_lut(Layout::Ssd168x, true),
                             blank_lut(Layout::Ssd1683, false), blank_lut(Layout::Ssd1683, true),
                             blank_lut(Layout::Uc81xx, false)}) {
        if (auto lut = pour(blank, bytes)) {
            return *std::move(lut);
        }
    }
    fail(
        "{} bytes is the wrong length: SSD168x takes 153 or 159, SSD1683 227 or 233, and UC81xx "
        "210 or 212, or five arrays",
        bytes.size());
}

/// Puts five arrays in the order of their commands, if their names tell it.
void sort_by_name(std::vector<ByteArray>& arrays) {
    std::vector<ByteArray> sorted;
    for (const std::string_view name : table_names) {
        const auto named = [&](const ByteArray& array) {
            return array.name.find(name) != std::string::npos;
        };
        if (std::ranges::count_if(arrays, named) != 1) {
            return;
        }
        sorted.push_back(*std::ranges::find_if(arrays, named));
    }
    arrays = std::move(sorted);
}

Lut from_five_arrays(std::vector<ByteArray> arrays) {
    constexpr std::size_t group_size = 6;
    constexpr std::size_t table_size = 42;
    sort_by_name(arrays);
    Bytes all;
    for (std::size_t i = 0; i < arrays.size(); ++i) {
        Bytes& bytes = arrays[i].bytes;
        // Drivers leave a last blank group out, or add a few. VCOM's table may have two more bytes.
        const std::size_t odd = bytes.size() % group_size;
        const bool whole =
            bytes.size() >= table_size - group_size && (odd == 0 || (i == 0 && odd == 2));
        const auto surplus = ByteSpan(bytes).subspan(std::min(table_size, bytes.size()));
        if (!whole || std::ranges::count(surplus, 0) != std::ssize(surplus)) {
            fail("the {} table has the wrong length: {} bytes, where the UC81xx takes {}",
                 table_names.at(i), bytes.size(), i == 0 ? 44 : 42);
        }
        bytes.resize(table_size);
        all.insert(all.end(), bytes.begin(), bytes.end());
    }
    return from_one_array(all);
}

int driven_frames(const std::vector<Group>& lane) {
    int frames = 0;
    for (const Group& group : lane) {
        for (std::size_t phase = 0; phase < group.levels.size(); ++phase) {
            frames += group.levels[phase] == 0 ? 0 : frames_of(group, phase);
        }
    }
    return frames;
}

}  // namespace

Lut import_lut(std::string_view bytes, std::string_view origin) {
    const std::vector<ByteArray> arrays = find_arrays(bytes, origin);
    try {
        if (arrays.size() != 1 && arrays.size() != table_names.size()) {
            fail("it holds {} arrays; give one, or the five tables of a UC81xx", arrays.size());
        }
        Lut lut = arrays.size() == 1 ? from_one_array(arrays[0].bytes) : from_five_arrays(arrays);
        check_lut(lut);
        return lut;
    } catch (const Error& error) {
        fail("{}: {}", origin, error.what());
    }
}

Mode likely_mode(const Lut& lut) {
    const bool spares =
        driven_frames(lut.lanes[WhiteToWhite]) < driven_frames(lut.lanes[BlackToWhite]) / 2;
    return spares ? Mode::Partial : Mode::Full;
}

}  // namespace epd
