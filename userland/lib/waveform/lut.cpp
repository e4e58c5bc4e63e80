// SPDX-License-Identifier: MIT
#include "waveform/lut.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "waveform/step.hpp"

namespace epd {
namespace {

enum Command : std::uint8_t {
    GateVoltage = 0x03,
    SourceVoltages = 0x04,
    VcomVoltage = 0x2C,
    WriteLut = 0x32,
    EndOption = 0x3F,
    BorderLut = 0x25,
};

/// Moves one value between a Lut and some bits of a byte. Each layout is described once, as a walk
/// over its fields, which encode() and decode() take in opposite directions.
class Field {
public:
    enum class Way { ToBytes, FromBytes };

    Field(Bytes& bytes, Way way) : bytes_(bytes), way_(way) {}

    /// The bits hold the value less `bias`.
    template <typename Value>
    void operator()(Value& value, std::size_t index, int shift = 0, int bits = 8,
                    int bias = 0) const {
        std::uint8_t& byte = bytes_.at(index);
        if (way_ == Way::ToBytes) {
            byte |= (value - bias) << shift;
        } else {
            value = (byte >> shift & ((1 << bits) - 1)) + bias;
        }
    }

    /// Four levels in one byte, the first phase at the top.
    void levels(Group& group, std::size_t index) const {
        for (int phase = 0; phase < 4; ++phase) {
            (*this)(group.levels[phase], index, 6 - 2 * phase, 2);
        }
    }

    /// One phase in one byte, its level at the top.
    void packed(Group& group, std::size_t phase, std::size_t index) const {
        (*this)(group.levels[phase], index, 6, 2);
        (*this)(group.frames[phase], index, 0, 6);
    }

private:
    Bytes& bytes_;
    Way way_;
};

void walk_ssd168x(Lut& lut, const Field& field) {
    constexpr std::size_t groups = 12;
    constexpr std::size_t timings = 60;
    constexpr std::size_t timing_size = 7;
    constexpr std::size_t rates = 144;
    constexpr std::size_t xon = 150;
    constexpr std::array frames_at = {0, 1, 3, 4};
    for (std::size_t number = 0; number < groups; ++number) {
        const std::size_t timing = timings + number * timing_size;
        for (std::size_t lane = 0; lane < lut.lanes.size(); ++lane) {
            Group& group = lut.lanes[lane][number];
            field.levels(group, lane * groups + number);
            for (std::size_t phase = 0; phase < 4; ++phase) {
                field(group.frames[phase], timing + frames_at[phase]);
            }
            field(group.pair_runs[0], timing + 2, 0, 8, 1);
            field(group.pair_runs[1], timing + 5, 0, 8, 1);
            field(group.runs, timing + 6, 0, 8, 1);
        }
        field(lut.rates[number], rates + number / 2, number % 2 == 0 ? 4 : 0, 4);
    }
    for (std::size_t i = 0; i < lut.xon.size(); ++i) {
        field(lut.xon[i], xon + i);
    }
}

/// The SSD1675's, and with more groups those of its larger kin: levels lane by lane, then timing.
void walk_ssd1675(Lut& lut, const Field& field) {
    constexpr std::size_t timing_size = 5;
    const std::size_t groups = lut.lanes[Vcom].size();
    const std::size_t timings = lut.lanes.size() * groups;
    for (std::size_t number = 0; number < groups; ++number) {
        const std::size_t timing = timings + number * timing_size;
        for (std::size_t lane = 0; lane < lut.lanes.size(); ++lane) {
            Group& group = lut.lanes[lane][number];
            field.levels(group, lane * groups + number);
            for (std::size_t phase = 0; phase < 4; ++phase) {
                field(group.frames[phase], timing + phase);
            }
            field(group.runs, timing + 4, 0, 8, 1);
        }
        if (!lut.rates.empty()) {
            field(lut.rates[number], timings + groups * timing_size + number / 2,
                  number % 2 == 0 ? 4 : 0, 4);
        }
    }
}

/// A byte for each phase holds the levels of all four lanes. Then come the frames.
void walk_ssd1608(Lut& lut, const Field& field) {
    const std::size_t phases = 4 * lut.lanes[Vcom].size();
    constexpr std::size_t il3895_timed_phases = 13;
    for (std::size_t phase = 0; phase < phases; ++phase) {
        for (std::size_t lane = 0; lane < lut.lanes.size(); ++lane) {
            Group& group = lut.lanes[lane][phase / 4];
            if (lane != Vcom) {
                field(group.levels[phase % 4], phase, 2 * static_cast<int>(lane), 2);
            }
            if (lut.layout == Layout::Ssd1608) {
                field(group.frames[phase % 4], phases + phase / 2, phase % 2 == 0 ? 0 : 4, 4);
            } else if (phase < il3895_timed_phases) {
                field(group.frames[phase % 4], phases + phase);
            }
        }
    }
}

/// Groups of seven bytes, with a level and a length in each phase's.
void walk_packed(std::span<Group> lane, const Field& field, std::size_t start = 0) {
    for (Group& group : lane) {
        field(group.runs, start++);
        for (std::size_t phase = 0; phase < 4; ++phase) {
            field.packed(group, phase, start++);
        }
        field(group.pair_runs[0], start++);
        field(group.pair_runs[1], start++);
    }
}

/// We have no datasheet for this one. It is inferred from the gray table of Waveshare's 4.2-inch V2
/// driver and the RAM bits that the driver sends with it.
void walk_ssd1683(Lut& lut, const Field& field) {
    constexpr std::size_t lane_size = 42;
    constexpr std::size_t rate = 224;
    std::size_t place = 0;
    for (const Lane lane : {Vcom, WhiteToWhite, WhiteToBlack, BlackToWhite, BlackToBlack}) {
        walk_packed(lut.lanes[lane], field, lane_size * place++);
    }
    field(lut.rates[0], rate);
    for (std::size_t i = 0; i < lut.xon.size(); ++i) {
        field(lut.xon[i], rate + 1 + i);
    }
}

void walk_uc81xx(std::span<Group> lane, const Field& field, std::size_t start = 0) {
    for (Group& group : lane) {
        field.levels(group, start++);
        for (int& frames : group.frames) {
            field(frames, start++);
        }
        field(group.runs, start++);
    }
}

void walk_il0376f(std::span<Group> lane, const Field& field) {
    std::size_t start = 0;
    for (Group& group : lane) {
        field.packed(group, 0, start++);
        field.packed(group, 1, start++);
        field(group.runs, start++);
    }
}

/// One command of a layout in which each holds a lane, or some groups of one.
struct LaneTable {
    std::uint8_t command;
    Lane lane;
    std::size_t bytes;
    std::size_t groups;
    std::size_t first_group = 0;
};

std::vector<LaneTable> lane_tables(Layout layout) {
    switch (layout) {
    case Layout::Uc8253:
        return {{0x20, Vcom, 56, 8},
                {0x21, WhiteToWhite, 42, 6},
                {0x22, BlackToWhite, 56, 8},
                {0x23, WhiteToBlack, 56, 8},
                {0x24, BlackToBlack, 56, 8}};
    case Layout::Uc8175:
        return {{0x23, BlackToWhite, 42, 7}, {0x24, WhiteToBlack, 42, 7}};
    case Layout::Il0376f:
        // A stage for the four shades, and then one for red and for all the rest.
        return {{0x20, Vcom, 15, 5},
                {0x21, WhiteToWhite, 15, 5},
                {0x22, BlackToBlack, 15, 5},
                {0x23, BlackToWhite, 15, 5},
                {0x24, WhiteToBlack, 15, 5},
                {0x25, Vcom, 15, 5, 5},
                {0x26, WhiteToBlack, 15, 5, 5},
                {0x27, BlackToBlack, 15, 5, 5}};
    default:
        return {{0x20, Vcom, 44, 7},
                {0x21, WhiteToWhite, 42, 7},
                {0x22, BlackToWhite, 42, 7},
                {0x23, WhiteToBlack, 42, 7},
                {0x24, BlackToBlack, 42, 7}};
    }
}

/// The commands of a layout, with zeros for data.
Sequence blank_writes(const Lut& lut) {
    Sequence writes;
    if (is_ultrachip(lut.layout)) {
        for (const LaneTable& table : lane_tables(lut.layout)) {
            writes.push_back({table.command, Bytes(table.bytes)});
        }
        if (lut.border) {
            writes.push_back({BorderLut, writes.back().data});
        }
        return writes;
    }
    constexpr std::array<std::size_t, 7> lengths = {153, 227, 105, 70, 100, 30, 29};
    writes.push_back({WriteLut, Bytes(lengths.at(static_cast<std::size_t>(lut.layout)))});
    if (lut.tail) {
        writes.insert(writes.end(), {{EndOption, Bytes(1)},
                                     {GateVoltage, Bytes(1)},
                                     {SourceVoltages, Bytes(3)},
                                     {VcomVoltage, Bytes(1)}});
    }
    return writes;
}

void walk_ultrachip(Lut& lut, Sequence& writes, Field::Way way) {
    auto step = writes.begin();
    for (const LaneTable& table : lane_tables(lut.layout)) {
        const Field field((step++)->data, way);
        const auto groups =
            std::span(lut.lanes[table.lane]).subspan(table.first_group, table.groups);
        if (lut.layout == Layout::Uc8253) {
            walk_packed(groups, field);
        } else if (lut.layout == Layout::Il0376f) {
            walk_il0376f(groups, field);
        } else {
            // The IL91874 has VCOM's two spare bytes first.
            walk_uc81xx(groups, field, lut.layout == Layout::Il91874 && table.lane == Vcom ? 2 : 0);
        }
    }
    if (lut.border) {
        walk_uc81xx(*lut.border, Field(step->data, way));
    }
}

void walk(Lut& lut, Sequence& writes, Field::Way way) {
    if (is_ultrachip(lut.layout)) {
        walk_ultrachip(lut, writes, way);
        return;
    }
    const auto field = [&](std::size_t step) { return Field(writes.at(step).data, way); };
    constexpr std::array walks = {walk_ssd168x, walk_ssd1683, walk_ssd1675, walk_ssd1675,
                                  walk_ssd1675, walk_ssd1608, walk_ssd1608};
    walks.at(static_cast<std::size_t>(lut.layout))(lut, field(0));
    if (lut.tail) {
        auto& [gate, vsh1, vsh2, vsl, vcom] = lut.tail->supplies;
        field(1)(lut.tail->end_option, 0);
        field(2)(gate, 0);
        field(3)(vsh1, 0);
        field(3)(vsh2, 1);
        field(3)(vsl, 2);
        field(4)(vcom, 0);
    }
}

}  // namespace

std::string signs_of(const Group& group) {
    std::string signs;
    for (const int level : group.levels) {
        signs += level_signs.at(level);
    }
    return signs;
}

const LayoutLimits& limits_of(Layout layout) {
    constexpr auto ssd1675 = [](std::size_t groups, std::size_t rates) {
        return LayoutLimits{.groups = groups,
                            .most_frames = 255,
                            .least_runs = 1,
                            .most_runs = 256,
                            .shared_timing = true,
                            .rates = rates};
    };
    constexpr auto ssd1608 = [](std::size_t groups, int most_frames) {
        return LayoutLimits{.groups = groups,
                            .most_frames = most_frames,
                            .least_runs = 1,
                            .most_runs = 1,
                            .shared_timing = true};
    };
    constexpr auto ultrachip = [](std::size_t groups, int most_frames, bool has_border) {
        return LayoutLimits{.groups = groups,
                            .most_frames = most_frames,
                            .most_runs = 255,
                            .has_border = has_border,
                            .blank = {.runs = 0}};
    };
    constexpr Group no_runs{.runs = 0, .pair_runs = {0, 0}};
    static constexpr std::array<LayoutLimits, layout_names.size()> limits = {{
        {.groups = 12,
         .most_frames = 255,
         .least_runs = 1,
         .most_runs = 256,
         .shared_timing = true,
         .has_pair_runs = true,
         .has_tail = true,
         .rates = 12,
         .xon_bytes = 3},
        {.groups = 6,
         .most_frames = 63,
         .most_runs = 255,
         .has_pair_runs = true,
         .has_tail = true,
         .rates = 1,
         .xon_bytes = 2,
         .blank = no_runs},
        ssd1675(10, 10),
        ssd1675(7, 0),
        ssd1675(10, 0),
        ssd1608(5, 15),
        ssd1608(4, 255),
        ultrachip(7, 255, true),
        {.groups = 8, .most_frames = 63, .most_runs = 255, .has_pair_runs = true, .blank = no_runs},
        ultrachip(7, 255, false),
        ultrachip(7, 255, true),
        ultrachip(10, 63, false),
    }};
    return limits.at(static_cast<std::size_t>(layout));
}

Lut::Lut(Layout laid_out)
    : layout(laid_out), rates(limits_of(layout).rates), xon(limits_of(layout).xon_bytes) {
    lanes.fill(std::vector(limits_of(layout).groups, limits_of(layout).blank));
}

std::vector<std::size_t> used_groups(const Lut& lut) {
    const LayoutLimits& limits = limits_of(lut.layout);
    std::vector<std::size_t> used;
    for (std::size_t number = 0; number < limits.groups; ++number) {
        const auto uses = [&](const auto& lane) { return lane[number] != limits.blank; };
        if (ranges::any_of(lut.lanes, uses) || (lut.border && uses(*lut.border))) {
            used.push_back(number);
        }
    }
    return used;
}

void require_room(const Lut& lut) {
    const Lut kept = decode(lut.layout, encode(lut));
    for (std::size_t lane = 0; lane < lut.lanes.size(); ++lane) {
        for (std::size_t number = 0; number < lut.lanes[lane].size(); ++number) {
            const Group& group = lut.lanes[lane][number];
            if (group.levels != Group{}.levels && group != kept.lanes[lane][number]) {
                fail("the {} has no room for what group {} asks of {}", name_of(lut.layout),
                     number + 1, lane_names.at(lane));
            }
        }
    }
}

Sequence encode(const Lut& lut) {
    Lut source = lut;
    Sequence writes = blank_writes(lut);
    walk(source, writes, Field::Way::ToBytes);
    return writes;
}

Lut decode(Layout layout, const Sequence& writes) {
    Lut lut(layout);
    if (limits_of(layout).has_border && last_write(writes, BorderLut) != nullptr) {
        lut.border = lut.lanes[Vcom];
    }
    if (last_write(writes, EndOption) != nullptr) {
        lut.tail.emplace();
    }
    Sequence source = blank_writes(lut);
    for (std::size_t i = 0; i < source.size(); ++i) {
        const Bytes& given = writes.at(i).data;
        std::copy_n(given.begin(), std::min(given.size(), source[i].data.size()),
                    source[i].data.begin());
    }
    walk(lut, source, Field::Way::FromBytes);
    return lut;
}

}  // namespace epd
