// SPDX-License-Identifier: MIT
#include "waveform/lut.hpp"

#include <algorithm>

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

/// We have no datasheet for this one. It is inferred from the gray table of Waveshare's 4.2-inch V2
/// driver and the RAM bits that the driver sends with it.
void walk_ssd1683(Lut& lut, const Field& field) {
    constexpr std::size_t group_size = 7;
    constexpr std::size_t rate = 224;
    std::size_t start = 0;
    for (const Lane lane : {Vcom, WhiteToWhite, WhiteToBlack, BlackToWhite, BlackToBlack}) {
        for (Group& group : lut.lanes[lane]) {
            field(group.runs, start);
            for (std::size_t phase = 0; phase < 4; ++phase) {
                field(group.levels[phase], start + 1 + phase, 6, 2);
                field(group.frames[phase], start + 1 + phase, 0, 6);
            }
            field(group.pair_runs[0], start + 5);
            field(group.pair_runs[1], start + 6);
            start += group_size;
        }
    }
    field(lut.rates[0], rate);
    for (std::size_t i = 0; i < lut.xon.size(); ++i) {
        field(lut.xon[i], rate + 1 + i);
    }
}

void walk_ultrachip(std::vector<Group>& lane, const Field& field) {
    constexpr std::size_t group_size = 6;
    std::size_t start = 0;
    for (Group& group : lane) {
        field.levels(group, start);
        for (std::size_t phase = 0; phase < 4; ++phase) {
            field(group.frames[phase], start + 1 + phase);
        }
        field(group.runs, start + 5);
        start += group_size;
    }
}

/// The commands of a layout, with zeros for data.
Sequence blank_writes(const Lut& lut) {
    if (lut.layout == Layout::Uc81xx) {
        return {{0x20, Bytes(44)},
                {0x21, Bytes(42)},
                {0x22, Bytes(42)},
                {0x23, Bytes(42)},
                {0x24, Bytes(42)}};
    }
    Sequence writes{{WriteLut, Bytes(lut.layout == Layout::Ssd168x ? 153 : 227)}};
    if (lut.tail) {
        writes.insert(writes.end(), {{EndOption, Bytes(1)},
                                     {GateVoltage, Bytes(1)},
                                     {SourceVoltages, Bytes(3)},
                                     {VcomVoltage, Bytes(1)}});
    }
    return writes;
}

void walk(Lut& lut, Sequence& writes, Field::Way way) {
    const auto field = [&](std::size_t step) { return Field(writes.at(step).data, way); };
    if (lut.layout == Layout::Uc81xx) {
        std::size_t step = 0;
        for (const Lane lane : {Vcom, WhiteToWhite, BlackToWhite, WhiteToBlack, BlackToBlack}) {
            walk_ultrachip(lut.lanes[lane], field(step++));
        }
        return;
    }
    (lut.layout == Layout::Ssd168x ? walk_ssd168x : walk_ssd1683)(lut, field(0));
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
    static constexpr std::array<LayoutLimits, 3> limits = {{
        {.groups = 12,
         .most_frames = 255,
         .least_runs = 1,
         .most_runs = 256,
         .shared_timing = true,
         .rates = 12,
         .xon_bytes = 3},
        {.groups = 6,
         .most_frames = 63,
         .most_runs = 255,
         .rates = 1,
         .xon_bytes = 2,
         .blank = {.runs = 0, .pair_runs = {0, 0}}},
        {.groups = 7, .most_frames = 255, .most_runs = 255, .blank = {.runs = 0}},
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
        if (std::ranges::any_of(lut.lanes,
                                [&](const auto& lane) { return lane[number] != limits.blank; })) {
            used.push_back(number);
        }
    }
    return used;
}

Sequence encode(const Lut& lut) {
    Lut source = lut;
    Sequence writes = blank_writes(lut);
    walk(source, writes, Field::Way::ToBytes);
    if (lut.border) {
        writes.push_back({BorderLut, writes.at(1).data});
    }
    return writes;
}

Lut decode(Layout layout, const Sequence& writes) {
    Lut lut(layout);
    lut.border = last_write(writes, BorderLut) != nullptr;
    if (last_write(writes, EndOption) != nullptr) {
        lut.tail.emplace();
    }
    Sequence source = writes;
    walk(lut, source, Field::Way::FromBytes);
    return lut;
}

}  // namespace epd
