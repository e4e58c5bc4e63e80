// SPDX-License-Identifier: MIT
#include "waveform/waveform.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "waveform/drive.hpp"
#include "waveform/fields.hpp"

namespace epd {
namespace {

constexpr std::size_t most_tables = 16;

/// Exactly as many whole numbers as `into` holds.
void read_numbers(const TomlValue& value, std::span<int> into, int least, int most) {
    const std::vector<TomlValue> items = value.list();
    if (items.size() != into.size()) {
        value.fail(formatted("{} has the wrong length: {} numbers, where {} belong", value.key(),
                             items.size(), into.size()));
    }
    for (std::size_t i = 0; i < items.size(); ++i) {
        into[i] = static_cast<int>(items[i].integer(least, most));
    }
}

std::array<int, 4> read_levels(const TomlValue& value) {
    std::string signs = value.text();
    std::erase(signs, ' ');
    if (signs.size() != 4 || signs.find_first_not_of(level_signs) != std::string::npos) {
        value.fail(
            formatted(R"({} must be four levels, each 0, +, - or *, such as "+-00")", value.key()));
    }
    std::array<int, 4> levels{};
    ranges::transform(signs, levels.begin(),
                      [](char sign) { return static_cast<int>(level_signs.find(sign)); });
    return levels;
}

void read_timing(const TomlTable& table, Layout layout, Group& group) {
    const LayoutLimits& limits = limits_of(layout);
    if (const auto frames = table.find("frames")) {
        read_numbers(*frames, group.frames, 0, limits.most_frames);
    }
    if (const auto runs = table.find("runs")) {
        group.runs = static_cast<int>(runs->integer(limits.least_runs, limits.most_runs));
    }
    if (const auto pair_runs = table.find("pair_runs")) {
        if (!limits.has_pair_runs) {
            pair_runs->fail(formatted("the {} has no pair_runs", name_of(layout)));
        }
        read_numbers(*pair_runs, group.pair_runs, limits.least_runs, limits.most_runs);
    }
}

Group read_lane(const TomlValue& value, Layout layout, Group group) {
    if (value.is_text() || value.is_list() || limits_of(layout).shared_timing) {
        group.levels = read_levels(value);
        return group;
    }
    const TomlTable own = value.table({"levels", "frames", "runs", "pair_runs"});
    group.levels = read_levels(own.at("levels"));
    read_timing(own, layout, group);
    return group;
}

void read_groups(const TomlValue& groups, Lut& lut) {
    std::vector<std::string> keys = words_of(lane_names);
    keys.insert(keys.end(), {"number", "frames", "runs", "pair_runs"});
    if (limits_of(lut.layout).has_border) {
        keys.emplace_back("border");
    }
    const auto room = static_cast<std::int64_t>(limits_of(lut.layout).groups);
    std::int64_t number = 0;
    for (const TomlValue& item : groups.list()) {
        if (number == room) {
            item.fail(formatted("the waveform has the wrong length: the {} holds {} groups",
                                name_of(lut.layout), room));
        }
        const TomlTable table = item.table(keys);
        const auto given = table.find("number");
        number = given ? given->integer(number + 1, room) : number + 1;
        table.at("frames");
        Group shared;
        read_timing(table, lut.layout, shared);
        for (std::size_t lane = 0; lane < lane_names.size(); ++lane) {
            const auto own = table.find(lane_names[lane]);
            lut.lanes[lane][number - 1] = own ? read_lane(*own, lut.layout, shared) : shared;
        }
        if (const auto border = table.find("border")) {
            lut.border = lut.border.value_or(Lut(lut.layout).lanes[Vcom]);
            (*lut.border)[number - 1] = read_lane(*border, lut.layout, shared);
        }
    }
}

Tail read_tail(const TomlValue& value) {
    const TomlTable table = value.table({"gate", "vsh1", "vsh2", "vsl", "vcom", "end_option"});
    Tail tail{.end_option = read_byte(table.at("end_option"))};
    for (std::size_t i = 0; i < tail.supplies.size(); ++i) {
        const auto supply = static_cast<Supply>(i);
        const TomlValue volts = table.at(name_of(supply));
        // The gate's 20 V has a second code, its default of 00.
        if (supply == Supply::Gate && volts.is_text() && lower(volts.text()) == "default") {
            continue;
        }
        const double wanted = volts.number(-1000, 1000);
        const auto code = code_of(supply, wanted);
        if (!code) {
            volts.fail(formatted("the {} voltage {:g} V is outside the datasheet's {}",
                                 name_of(supply), wanted, range_of(supply)));
        }
        tail.supplies[i] = *code;
    }
    return tail;
}

void read_solomon_options(const TomlTable& table, Lut& lut) {
    if (lut.rates.empty()) {
        return;
    }
    if (const TomlValue rate = table.at("rate"); rate.is_list()) {
        read_numbers(rate, lut.rates, 0, 7);
    } else {
        ranges::fill(lut.rates, static_cast<int>(rate.integer(0, 7)));
    }
    if (const auto xon = table.find("xon")) {
        const Bytes bytes = read_bytes(*xon);
        if (bytes.size() != lut.xon.size()) {
            xon->fail(formatted("xon has the wrong length: it takes {} bytes", lut.xon.size()));
        }
        lut.xon = bytes;
    }
    if (const auto voltages = table.find("voltages")) {
        lut.tail = read_tail(*voltages);
    }
}

WaveformTable read_table(const TomlValue& value, Layout layout) {
    const TomlTable table =
        value.table({"temperature", "group", "rate", "xon", "voltages", "border"});
    const LayoutLimits& limits = limits_of(layout);
    for (const auto& [key, known] :
         {std::pair("rate", limits.rates > 0), std::pair("xon", limits.xon_bytes > 0),
          std::pair("voltages", limits.has_tail), std::pair("border", limits.has_border)}) {
        if (const auto given = table.find(key); given && !known) {
            given->fail(formatted("{} belongs to another controller family; this file says {}", key,
                                  name_of(layout)));
        }
    }
    Lut lut(layout);
    read_solomon_options(table, lut);
    read_groups(table.at("group"), lut);
    if (const auto border = table.find("border"); border && border->boolean()) {
        if (lut.border) {
            border->fail("the groups give the border a lane already");
        }
        lut.border = lut.lanes[WhiteToWhite];
    }
    try {
        require_room(lut);
        check_lut(lut);
    } catch (const Error& error) {
        value.fail(error.what());
    }
    const auto temperature = table.find("temperature");
    return {temperature ? std::optional(read_temperatures(*temperature)) : std::nullopt,
            encode(lut)};
}

Layout read_layout(const TomlValue& value) {
    if (const auto layout = layout_named(value.text())) {
        return *layout;
    }
    return static_cast<Layout>(value.choice(words_of(layout_names)));
}

/// How far a temperature lies outside a table's range.
double distance(const WaveformTable& table, double celsius) {
    const auto range = table.temperature;
    return range ? std::max({0.0, range->low - celsius, celsius - range->high}) : 0;
}

}  // namespace

std::optional<Layout> layout_named(std::string_view name) {
    for (const auto& [chip, layout] : chip_layouts) {
        if (lower(chip) == lower(name) || lower(name_of(layout)) == lower(name)) {
            return layout;
        }
    }
    return std::nullopt;
}

EPD_DEFINE_BULKY(Waveform);

Waveform parse_waveform(std::string_view bytes, std::string_view origin) {
    const TomlTable file =
        TomlTable::parse(bytes, origin, {"format", "name", "controller", "mode", "table"});
    file.require_format(1);
    const auto name = file.find("name");
    Waveform waveform;
    waveform.name = name ? name->text() : std::string(origin);
    waveform.layout = read_layout(file.at("controller"));
    waveform.mode = read_mode(file.at("mode"));
    const TomlValue tables = file.at("table");
    if (const std::size_t count = tables.list().size(); count == 0 || count > most_tables) {
        tables.fail(formatted("a waveform has from 1 to {} of [[table]]", most_tables));
    }
    for (const TomlValue& table : tables.list()) {
        waveform.tables.push_back(read_table(table, waveform.layout));
    }
    return waveform;
}

const WaveformTable* table_for(const Waveform& waveform, std::optional<double> celsius) {
    const auto nearest = std::ranges::min_element(waveform.tables, {}, [&](const auto& table) {
        return distance(table, celsius.value_or(room_temperature));
    });
    return celsius && distance(*nearest, *celsius) > 0 ? nullptr : &*nearest;
}

}  // namespace epd
