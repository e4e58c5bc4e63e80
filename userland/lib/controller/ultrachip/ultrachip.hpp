// SPDX-License-Identifier: MIT
#pragma once

#include <array>
#include <utility>

#include "base/items.hpp"
#include "controller/command_controller.hpp"

namespace epd {

/// Power, sleep and sensor, which UltraChip's mono and colour controllers have in common.
/// `Base` is CommandController or a class derived from it.
template <typename Base>
class UltraChip : public Base {
public:
    UltraChip(const Panel& driven, Bus& bus, Clock& clock, const Timing& timing)
        : Base(driven, bus, clock, timing,
               driven.chip.needs_status_query ? std::optional<std::uint8_t>(GetStatus)
                                              : std::nullopt) {}

protected:
    using Base::link;
    using Base::panel;
    using Base::waits;

    void after_reset() override {
        this->set_powered(false);
        held_back_.clear();
        refreshed_ = false;
    }

    void send_step(const Step& step) override {
        if (step.command == PowerOn) {
            power_on();
        } else if (step.command == LoadWaveform && panel().chip.pixel_bits == 2) {
            link().run(step.command, step.data,
                       {.step = "waveform load", .proof = Wait::Proof::Perhaps});
        } else if (!link().connected() && is_among(step.command, solomon_otp_commands)) {
            // A BUSY that was never asserted may be a loose wire, with an SSD16xx behind it.
            held_back_.push_back(step);
        } else {
            link().send(step.command, step.data);
        }
    }

    void send_power_off(Wait::Proof proof) override {
        link().run(PowerOff, argument(),
                   {.step = "power off",
                    .proof = proof,
                    .usual = panel().chip.power_off,
                    .may_expire = panel().chip.busy_after_power_off});
        this->set_powered(false);
        link().delay(waits().after_power_off);
        if (std::exchange(refreshed_, false) &&
            !(panel().after_power_on.empty() && panel().after_power_off.empty())) {
            this->play(panel().after_power_off);
            // Both sequences overwrite what `init` set.
            this->forget_registers();
        }
    }

    void provoke_answer() override { power_on(); }

    void send_sleep() override { link().send(DeepSleep, {sleep_check_code}); }

    double sense_temperature() override {
        // The sensor runs only while the chip is powered on.
        const bool was_powered = this->powered();
        power_on();
        std::array<std::uint8_t, 2> value{};
        link().address(only_chip(0));
        link().run(ReadTemperature, {},
                   {.step = "temperature reading", .proof = Wait::Proof::None});
        link().read(value);
        link().address(all_chips);
        if (!was_powered) {
            this->power_off();
        }
        return static_cast<std::int8_t>(value[0]);
    }

    /// Returns as run_refresh() does.
    bool drive_glass() { return drive_glass(Refresh, argument(panel().refresh_data)); }

    bool drive_glass(std::uint8_t command, ByteSpan data) {
        power_on();
        refreshed_ = true;
        this->play(panel().after_power_on);
        return this->run_refresh(command, data);
    }

private:
    enum Command : std::uint8_t {
        PowerOff = 0x02,
        PowerOn = 0x04,
        DeepSleep = 0x07,
        Refresh = 0x12,
        ReadTemperature = 0x40,
        GetStatus = 0x71,
        LoadWaveform = 0xA5,
    };

    static constexpr std::uint8_t sleep_check_code = 0xA5;

    void power_on() {
        if (!this->powered()) {
            this->set_powered(true);
            link().address(this->supplying_chips());
            link().run(
                PowerOn, {},
                {.step = "power on", .proof = Wait::Proof::Level, .usual = panel().chip.power_on});
            link().address(all_chips);
            link().delay(waits().after_power_on);
            this->play(std::exchange(held_back_, {}));
        }
    }

    Bytes argument(std::uint8_t value = 0) const {
        return panel().chip.commands_take_zero ? Bytes{value} : Bytes{};
    }

    /// Steps that wait until the chip has answered the power on.
    Sequence held_back_;
    bool refreshed_ = false;
};

}  // namespace epd
