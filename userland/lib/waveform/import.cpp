// SPDX-License-Identifier: MIT
#include "waveform/import.hpp"

#include <fnmatch.h>

#include <algorithm>

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/ranges.hpp"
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
        ranges::copy(bytes.first(step.data.size()), step.data.begin());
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

/// What drivers keep in the same array after the table: voltages and the like, which on these chips
/// belong to the panel's file.
std::vector<std::size_t> surplus_lengths(Layout layout) {
    switch (layout) {
    case Layout::Ssd1675:
    case Layout::Ssd1675b:
        return {6};
    case Layout::Ssd1677:
        return {5, 7};
    case Layout::Il3895:
        return {1};
    default:
        return {};
    }
}

std::optional<Lut> read_as(Layout layout, ByteSpan bytes, const ImportChoice& choice) {
    constexpr std::uint8_t write_lut = 0x32;
    // ESPHome keeps the command in front of its data.
    const bool led = !is_ultrachip(layout) && !bytes.empty() && bytes[0] == write_lut;
    for (const ByteSpan data : {bytes, bytes.subspan(led ? 1 : 0)}) {
        for (const bool with_tail : {false, limits_of(layout).has_tail}) {
            if (auto lut = pour(blank_lut(layout, with_tail), data)) {
                return lut;
            }
        }
    }
    for (const std::size_t surplus : surplus_lengths(layout)) {
        if (auto lut =
                pour(Lut(layout), bytes.first(bytes.size() - std::min(surplus, bytes.size())))) {
            if (ranges::count(bytes.last(surplus), 0) != static_cast<int>(surplus)) {
                choice.warn(
                    formatted("the last {} bytes are no part of the {}'s table and are left out; "
                              "the panel's file sets its voltages",
                              surplus, name_of(layout)));
            }
            return lut;
        }
    }
    return std::nullopt;
}

Lut from_one_array(Bytes bytes, const ImportChoice& choice) {
    constexpr std::size_t vcom_groups_size = 42;
    if (bytes.size() == vcom_groups_size * table_names.size()) {
        bytes.insert(bytes.begin() + vcom_groups_size, 2, 0);
    }
    for (std::size_t number = 0; number < layout_names.size(); ++number) {
        const auto layout = static_cast<Layout>(number);
        if (choice.layout ? layout != *choice.layout : layout > Layout::Uc81xx) {
            continue;
        }
        if (auto lut = read_as(layout, bytes, choice)) {
            if (layout == Layout::Ssd1608 && !choice.layout) {
                choice.warn(
                    "it is taken to be for the SSD1608; for a 2.13 inch panel give --controller "
                    "IL3895");
            }
            return *std::move(lut);
        }
    }
    fail(
        "{} bytes is the wrong length{}: SSD168x takes 153 or 159, SSD1683 227 or 233, SSD1677 "
        "105, "
        "SSD1675 70 or 100, SSD1608 30, IL3895 29, and UC81xx 210 or 212, or an array for each "
        "table",
        bytes.size(), choice.layout ? formatted(" for the {}", name_of(*choice.layout)) : "");
}

/// `arrays` are in the order of their commands.
Lut from_tables(const Lut& blank, const std::vector<ByteArray>& arrays) {
    const std::size_t group_size = blank.layout == Layout::Uc8253    ? 7
                                   : blank.layout == Layout::Il0376f ? 3
                                                                     : 6;
    const Sequence writes = encode(blank);
    if (arrays.size() != writes.size()) {
        fail("the {} takes {} tables, not {}", name_of(blank.layout), writes.size(), arrays.size());
    }
    Bytes all;
    for (std::size_t i = 0; i < arrays.size(); ++i) {
        Bytes bytes = arrays[i].bytes;
        const std::size_t room = writes[i].data.size();
        // Drivers leave blank groups out at the end, or add a few. VCOM's may have two more bytes.
        const std::size_t odd = bytes.size() % group_size;
        const bool whole = 4 * bytes.size() >= 3 * room && (odd == 0 || odd == room % group_size);
        const auto surplus = ByteSpan(bytes).subspan(std::min(room, bytes.size()));
        if (!whole || ranges::count(surplus, 0) != std::ssize(surplus)) {
            fail("the {} table has the wrong length: {} bytes, where the {} takes {}",
                 arrays.size() == table_names.size() ? std::string(table_names.at(i))
                                                     : formatted("{:02X}", writes[i].command),
                 bytes.size(), name_of(blank.layout), room);
        }
        bytes.resize(room);
        all.insert(all.end(), bytes.begin(), bytes.end());
    }
    return pour(blank, all).value_or(blank);
}

Lut from_arrays(std::vector<ByteArray> arrays, const ImportChoice& choice) {
    const bool chosen = choice.arrays.size() == arrays.size();
    if (arrays.size() == 2 || arrays.size() == 8) {
        const Layout layout =
            choice.layout.value_or(arrays.size() == 2 ? Layout::Uc8175 : Layout::Il0376f);
        if (!chosen) {
            fail("give the tables of the {} to --array in the order of their commands",
                 name_of(layout));
        }
        return from_tables(Lut(layout), arrays);
    }
    std::optional<ByteArray> border;
    if (arrays.size() > table_names.size()) {
        border = take_border(arrays, chosen);
    }
    sort_into_lanes(arrays, chosen, choice.warn);
    constexpr std::size_t eight_long_groups = 56;
    Lut blank(choice.layout.value_or(
        arrays.front().bytes.size() == eight_long_groups ? Layout::Uc8253 : Layout::Uc81xx));
    if (border) {
        arrays.push_back(*border);
        blank.border =
            limits_of(blank.layout).has_border ? std::optional(blank.lanes[Vcom]) : std::nullopt;
    }
    return from_tables(blank, arrays);
}

std::string list_arrays(const std::vector<ByteArray>& arrays) {
    std::vector<std::string> names;
    names.reserve(arrays.size());
    for (const ByteArray& array : arrays) {
        names.push_back(formatted(
            "{} ({} bytes)", array.name.empty() ? "one without a name" : array.name, array.length));
    }
    return join(names);
}

/// Those that match the patterns, in their order. Without any, all that are long enough.
std::vector<ByteArray> choose_arrays(const std::vector<ByteArray>& arrays,
                                     const std::vector<std::string>& patterns) {
    constexpr std::size_t shortest_table = 29;
    std::vector<ByteArray> tables;
    ranges::copy_if(arrays, std::back_inserter(tables),
                    [](const ByteArray& array) { return array.length >= shortest_table; });
    tables = tables.empty() ? arrays : tables;
    std::vector<ByteArray> chosen = patterns.empty() ? tables : std::vector<ByteArray>();
    for (const std::string& pattern : patterns) {
        const std::size_t before = chosen.size();
        ranges::copy_if(arrays, std::back_inserter(chosen), [&](const ByteArray& array) {
            return ::fnmatch(pattern.c_str(), array.name.c_str(), FNM_CASEFOLD) == 0;
        });
        if (chosen.size() == before) {
            fail("no array is called {}; it has {}", quote(pattern),
                 tables.empty() ? "none" : list_arrays(tables));
        }
    }
    // Other counts than these are as likely to be several waveforms as the tables of one.
    const std::vector<std::size_t> counts =
        patterns.empty() ? std::vector<std::size_t>{1, 5} : std::vector<std::size_t>{1, 2, 5, 6, 8};
    if (!is_among(chosen.size(), counts)) {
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
        Lut lut = arrays.size() == 1 ? from_one_array(arrays[0].bytes, choice)
                                     : from_arrays(arrays, choice);
        check_lut(lut);
        return lut;
    });
}

Mode likely_mode(const Lut& lut) {
    // A chip with two tables does with them whatever its set-up says.
    const bool spares =
        lut.layout != Layout::Uc8175 &&
        driven_frames(lut.lanes[WhiteToWhite]) < driven_frames(lut.lanes[BlackToWhite]) / 2;
    return spares ? Mode::Partial : Mode::Full;
}

}  // namespace epd
