// SPDX-License-Identifier: MIT
#include "emulator/mosaic.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "base/items.hpp"
#include "base/ranges.hpp"

namespace epd::emulator {
namespace {

/// Solomon: the commands that only the first chip takes, and the second with this bit set.
constexpr std::array<std::uint8_t, 7> ram_commands = {0x11, 0x24, 0x26, 0x44, 0x45, 0x4e, 0x4f};
constexpr std::uint8_t second_chip_bit = 0x80;

constexpr std::uint8_t choose_chips = 0xa2;

/// UltraChip: voltages, power on, booster and VCOM.
constexpr std::array<std::uint8_t, 4> supply_commands = {0x01, 0x04, 0x06, 0x82};

}  // namespace

Mosaic::Mosaic(Split split, const ChipFacts& facts, Log& log,
               std::vector<std::unique_ptr<Device>> chips)
    : split_(std::move(split)), facts_(facts), log_(log), chips_(std::move(chips)) {}

template <typename Action>
void Mosaic::for_those(ChipSet chips, Action action) {
    for (std::size_t i = 0; i < chips_.size(); ++i) {
        if (has_chip(chips, i)) {
            std::invoke(action, *chips_[i]);
        }
    }
}

ChipSet Mosaic::supplied_by(ChipSet chips) const {
    ChipSet supplied = 0;
    for (std::size_t i = 0; i < chips_.size(); ++i) {
        const std::optional<int> source = split_.sectors[i].powered_by;
        supplied |= source && has_chip(chips, *source) ? only_chip(i) : 0;
    }
    return supplied;
}

void Mosaic::command(std::uint8_t code) {
    if (facts_.framed_by_select && std::exchange(in_frame_, held_)) {
        log_.violation("command {:02X} does not follow a fall of the chip select", code);
    }
    end_command();
    choosing_ = split_.addressing == Addressing::Register && code == choose_chips;
    addressed_ = choosing_ ? 0 : selected_;
    if (const std::uint8_t plain = code & ~second_chip_bit;
        split_.addressing == Addressing::HighBit && is_among(plain, ram_commands)) {
        addressed_ = only_chip(code == plain ? 0 : 1);
        code = plain;
    }
    following_ &= ~(addressed_ | supplied_by(addressed_));
    if (is_among(code, supply_commands)) {
        if ((addressed_ & supplied_by(all_chips)) != 0) {
            log_.warning("command {:02X} goes to a chip that has no supplies of its own", code);
        }
        following_ |= supplied_by(addressed_);
        addressed_ |= supplied_by(addressed_);
    }
    for_those(addressed_, [code](Device& chip) { chip.command(code); });
}

void Mosaic::data(ByteSpan bytes) {
    if (bytes.empty()) {
        return;
    }
    if (facts_.framed_by_select && !in_frame_) {
        log_.violation("the chip select has risen between a command and its data");
        return;
    }
    if (std::exchange(choosing_, false)) {
        if (bytes.size() > 1 || bytes.front() > 2) {
            log_.violation("command A2 takes one byte: 00 for both chips, 01 or 02 for one");
        }
        selected_ = bytes.front() == 0 ? all_chips : bytes.front();
        return;
    }
    for_those(listeners(), [bytes](Device& chip) { chip.data(bytes); });
}

ChipSet Mosaic::listeners() const {
    return split_.addressing == Addressing::Selects
               ? selected_ | (following_ & supplied_by(selected_))
               : addressed_;
}

void Mosaic::read(std::span<std::uint8_t> bytes) {
    const unsigned chips = listeners() & (only_chip(chips_.size()) - 1);
    if (split_.addressing == Addressing::Selects && std::popcount(chips) > 1) {
        log_.violation("a read from several chips at once");
    }
    ranges::fill(bytes, 0);
    for_those(chips & -chips, [bytes](Device& chip) { chip.read(bytes); });
}

void Mosaic::select(ChipSet chips) {
    if (split_.addressing == Addressing::Selects) {
        selected_ = chips;
    }
}

void Mosaic::hold(bool held) {
    held_ = held;
    in_frame_ &= held;
}

void Mosaic::end_command() {
    for_those(listeners(), &Device::end_command);
}

void Mosaic::pardon_command() {
    for_those(all_chips, &Device::pardon_command);
}

void Mosaic::conclude() {
    for_those(all_chips, &Device::end_command);
    for_those(all_chips, &Device::conclude);
}

void Mosaic::enter_reset() {
    selected_ = split_.addressing == Addressing::Register ? all_chips : selected_;
    choosing_ = false;
    for_those(all_chips, &Device::enter_reset);
}

void Mosaic::leave_reset() {
    for_those(all_chips, &Device::leave_reset);
}

void Mosaic::lose_power() {
    selected_ = split_.addressing == Addressing::Register ? all_chips : selected_;
    choosing_ = false;
    for_those(all_chips, &Device::lose_power);
}

void Mosaic::catch_up() {
    for_those(all_chips, &Device::catch_up);
}

std::optional<Time> Mosaic::next_change() const {
    std::optional<Time> soonest;
    for (const auto& chip : chips_) {
        if (const auto next = chip->next_change()) {
            soonest = std::min(*next, soonest.value_or(*next));
        }
    }
    return soonest;
}

bool Mosaic::busy_asserted() const {
    return std::ranges::any_of(chips_, &Device::busy_asserted);
}

bool Mosaic::working() const {
    return std::ranges::any_of(chips_, &Device::working);
}

bool Mosaic::asleep() const {
    return std::ranges::all_of(chips_, &Device::asleep);
}

bool Mosaic::drive_voltage_on() const {
    return std::ranges::any_of(chips_, &Device::drive_voltage_on);
}

void Mosaic::keep(Archive& archive) {
    if (split_.addressing == Addressing::Register) {
        archive.number(selected_, 0, all_chips);
    }
    for_those(all_chips, [&archive](Device& chip) { chip.keep(archive); });
}

Frame compose(const Model& model, const std::deque<Bench>& benches) {
    Frame frame(model.size);
    for (const Bench& bench : benches) {
        const Sector& sector = model.split.sectors.at(bench.index);
        const Rect area = sector.area;
        for (int gate = 0; gate < area.height; ++gate) {
            int row = sector.bottom_up ? area.height - 1 - gate : gate;
            if (sector.interleaved) {
                row = row % 2 == 0 ? row / 2 : area.height - 1 - row / 2;
            }
            const auto sources = bench.glass.frame().row(gate);
            if (sector.right_to_left) {
                std::ranges::reverse_copy(sources, &frame.at(area.x, area.y + row));
            } else {
                ranges::copy(sources, &frame.at(area.x, area.y + row));
            }
        }
    }
    return frame;
}

}  // namespace epd::emulator
