// SPDX-License-Identifier: MIT
#pragma once

#include <deque>
#include <vector>

#include "emulator/device.hpp"

namespace epd::emulator {

/// Several chips on one glass, and the way in which a command finds some of them.
class Mosaic final : public Device {
public:
    Mosaic(Split split, const ChipFacts& facts, Log& log,
           std::vector<std::unique_ptr<Device>> chips);

    void command(std::uint8_t code) override;
    void data(ByteSpan bytes) override;
    void read(std::span<std::uint8_t> bytes) override;
    void select(ChipSet chips) override;
    void hold(bool held) override;

    void end_command() override;
    void pardon_command() override;
    void conclude() override;
    void enter_reset() override;
    void leave_reset() override;
    void lose_power() override;

    void catch_up() override;
    std::optional<Time> next_change() const override;
    Level busy_level() const override { return chips_.front()->busy_level(); }
    bool busy_asserted() const override;
    bool working() const override;
    bool asleep() const override;
    bool drive_voltage_on() const override;
    void keep(Archive& archive) override;

private:
    template <typename Action>
    void for_those(ChipSet chips, Action action);
    /// Those that data goes to.
    ChipSet listeners() const;
    /// Those of the others that take their supplies from one of `chips`.
    ChipSet supplied_by(ChipSet chips) const;

    Split split_;
    const ChipFacts& facts_;
    Log& log_;
    std::vector<std::unique_ptr<Device>> chips_;
    /// By the chip selects, or by command A2.
    ChipSet selected_ = all_chips;
    /// Those that the last command went to.
    ChipSet addressed_ = all_chips;
    /// Those whose command in progress is that of the chip that supplies them.
    ChipSet following_ = 0;
    /// The next byte is that of command A2.
    bool choosing_ = false;
    bool held_ = false;
    /// A command has come since the chip selects last fell.
    bool in_frame_ = false;
};

/// What the chips' own pieces of glass show together.
Frame compose(const Model& model, const std::deque<Bench>& benches);

}  // namespace epd::emulator
