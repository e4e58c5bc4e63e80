// SPDX-License-Identifier: MIT
#include "waveform/write.hpp"

#include <utility>

#include "base/mode.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

std::string toml_text(std::string_view text) {
    std::string quoted = "\"";
    for (const char letter : printable(text)) {
        quoted += letter == '"' || letter == '\\' ? std::string{'\\', letter} : std::string{letter};
    }
    return quoted + '"';
}

/// The keys in which a group's timing differs from `base`, and always its frames if `all`.
std::vector<std::string> timing_keys(const Group& group, const Group& base, bool all) {
    std::vector<std::string> keys;
    if (all || group.frames != base.frames) {
        keys.push_back(formatted("frames = [{}]", join_as(group.frames, ", ")));
    }
    if (group.runs != base.runs) {
        keys.push_back(formatted("runs = {}", group.runs));
    }
    if (group.pair_runs != base.pair_runs) {
        keys.push_back(formatted("pair_runs = [{}]", join_as(group.pair_runs, ", ")));
    }
    return keys;
}

bool border_follows_white(const Lut& lut) {
    return lut.border == lut.lanes[WhiteToWhite];
}

std::string lane_key(std::string_view name, const Group& group, const Group& shared) {
    const auto own = timing_keys(group, shared, false);
    return own.empty() ? formatted("{} = \"{}\"\n", name, signs_of(group))
                       : formatted("{} = {{ levels = \"{}\", {} }}\n", name, signs_of(group),
                                   join_as(own, ", "));
}

std::string group_keys(const Lut& lut, std::size_t number) {
    const Lut blank(lut.layout);
    const auto is_used = [&](Lane lane) {
        return lut.lanes[lane][number] != blank.lanes[lane][number];
    };
    const std::array leads = {BlackToWhite, WhiteToBlack, Vcom};
    const auto* lead = ranges::find_if(leads, is_used);
    Group shared = lut.lanes[lead == leads.end() ? BlackToWhite : *lead][number];
    shared.levels = {};
    // What a lane is when the file leaves it out, which differs where it has no room.
    Lut idle = blank;
    for (auto& lane : idle.lanes) {
        lane[number] = shared;
    }
    idle = decode(lut.layout, encode(idle));

    std::string text = formatted("{}\n", join_as(timing_keys(shared, {}, true), "\n"));
    for (std::size_t lane = 0; lane < lut.lanes.size(); ++lane) {
        if (lut.lanes[lane][number] != idle.lanes[lane][number]) {
            text += lane_key(lane_names.at(lane), lut.lanes[lane][number], shared);
        }
    }
    if (lut.border && !border_follows_white(lut)) {
        text += lane_key("border", (*lut.border)[number], shared);
    }
    return text;
}

std::string voltages_key(const Tail& tail) {
    std::string text = "voltages = { ";
    for (std::size_t i = 0; i < tail.supplies.size(); ++i) {
        const auto supply = static_cast<Supply>(i);
        const std::uint8_t code = tail.supplies[i];
        text += supply == Supply::Gate && code == 0
                    ? "gate = \"default\", "
                    : formatted("{} = {:g}, ", name_of(supply), volts_of(supply, code).value_or(0));
    }
    return text + formatted("end_option = 0x{:02X} }}\n", tail.end_option);
}

std::string option_keys(const Lut& lut) {
    std::string text;
    if (!lut.rates.empty()) {
        text += ranges::count(lut.rates, lut.rates.front()) == std::ssize(lut.rates)
                    ? formatted("rate = {}\n", lut.rates.front())
                    : formatted("rate = [{}]\n", join_as(lut.rates, ", "));
    }
    if (lut.xon != Bytes(lut.xon.size())) {
        text += formatted("xon = \"{}\"\n", join_as(lut.xon, " ", "{:02X}"));
    }
    if (border_follows_white(lut)) {
        text += "border = true\n";
    }
    return lut.tail ? text + voltages_key(*lut.tail) : text;
}

}  // namespace

std::string waveform_file(const Lut& lut, std::string_view name, Mode mode) {
    std::string text =
        formatted("format = 1\nname = {}\ncontroller = \"{}\"\nmode = \"{}\"\n\n[[table]]\n{}",
                  toml_text(name), name_of(lut.layout), name_of(mode), option_keys(lut));
    std::size_t expected = 0;
    for (const std::size_t number : used_groups(lut)) {
        text += "\n[[table.group]]\n";
        if (std::exchange(expected, number + 1) != number) {
            text += formatted("number = {}\n", number + 1);
        }
        text += group_keys(lut, number);
    }
    return text;
}

}  // namespace epd
