// SPDX-License-Identifier: MIT
#include "waveform/import.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "waveform/arrays.hpp"
#include "waveform/drive.hpp"
#include "waveform/lanes.hpp"

namespace epd {
namespace {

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
    constexpr std::uint8_t write_lut = 0x32;
    for (const Lut& blank : {blank_lut(Layout::Ssd168x, false), blank_lut(Layout::Ssd168x, true),
                             blank_lut(Layout::Ssd1683, false), blank_lut(Layout::Ssd1683, true),
                             blank_lut(Layout::Uc81xx, false)}) {
        if (auto lut = pour(blank, bytes)) {
            return *std::move(lut);
        }
        // ESPHome keeps the command in front of its data.
        const bool led = blank.layout != Layout::Uc81xx && !bytes.empty() && bytes[0] == write_lut;
        if (auto lut = led ? pour(blank, ByteSpan(bytes).subspan(1)) : std::nullopt) {
            return *std::move(lut);
        }
    }
    fail(
        "{} bytes is the wrong length: SSD168x takes 153 or 159, SSD1683 227 or 233, and UC81xx "
        "210 or 212, or five arrays",
        bytes.size());
}

Lut from_five_arrays(std::vector<ByteArray> arrays) {
    constexpr std::size_t group_size = 6;
    constexpr std::size_t table_size = 42;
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

std::string list_arrays(const std::vector<ByteArray>& arrays) {
    std::vector<std::string> names;
    names.reserve(arrays.size());
    for (const ByteArray& array : arrays) {
        names.push_back(fmt::format(
            "{} ({} bytes)", array.name.empty() ? "one without a name" : array.name, array.length));
    }
    return join(names);
}

/// Those that match the patterns, in their order. Without any, all that are long enough.
std::vector<ByteArray> choose_arrays(const std::vector<ByteArray>& arrays,
                                     const std::vector<std::string>& patterns) {
    constexpr std::size_t shortest_table = 30;
    std::vector<ByteArray> tables;
    std::ranges::copy_if(arrays, std::back_inserter(tables),
                         [](const ByteArray& array) { return array.length >= shortest_table; });
    tables = tables.empty() ? arrays : tables;
    std::vector<ByteArray> chosen = patterns.empty() ? tables : std::vector<ByteArray>();
    for (const std::string& pattern : patterns) {
        const std::size_t before = chosen.size();
        std::ranges::copy_if(arrays, std::back_inserter(chosen), [&](const ByteArray& array) {
            return ::fnmatch(pattern.c_str(), array.name.c_str(), FNM_CASEFOLD) == 0;
        });
        if (chosen.size() == before) {
            fail("no array is called {}; it has {}", quote(pattern),
                 tables.empty() ? "none" : list_arrays(tables));
        }
    }
    if (chosen.size() != 1 && chosen.size() != table_names.size()) {
        fail("{} {} arrays; with --array choose one, or the five tables of a UC81xx{}{}",
             patterns.empty() ? "it holds" : "that is", chosen.size(), chosen.empty() ? "" : ": ",
             list_arrays(chosen));
    }
    return chosen;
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

Lut import_lut(std::string_view bytes, std::string_view origin, const ImportChoice& choice) {
    const auto in_file = [origin](const auto& action) {
        try {
            return action();
        } catch (const Error& error) {
            fail("{}: {}", origin, error.what());
        }
    };
    const std::vector<ByteArray> found = find_arrays(bytes, origin);
    std::vector<ByteArray> arrays = in_file([&] { return choose_arrays(found, choice.arrays); });
    for (const ByteArray& array : arrays) {
        if (!array.fault.empty()) {
            throw Error(array.fault);
        }
    }
    return in_file([&] {
        constexpr std::size_t shortest_whole = 70;
        if (arrays.size() > 1 && arrays.front().length >= shortest_whole) {
            fail("it holds several waveforms; with --array choose one: {}", list_arrays(arrays));
        }
        if (arrays.size() > 1) {
            sort_into_lanes(arrays, choice.arrays.size() == arrays.size(), choice.warn);
        }
        Lut lut = arrays.size() == 1 ? from_one_array(arrays[0].bytes) : from_five_arrays(arrays);
        check_lut(lut);
        return lut;
    });
}

Mode likely_mode(const Lut& lut) {
    const bool spares =
        driven_frames(lut.lanes[WhiteToWhite]) < driven_frames(lut.lanes[BlackToWhite]) / 2;
    return spares ? Mode::Partial : Mode::Full;
}

}  // namespace epd
