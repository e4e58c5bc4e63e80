// SPDX-License-Identifier: MIT
#include "bus/hardware.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/poll.hpp"
#include "base/text.hpp"
#include "bus/busy_inputs.hpp"
#include "bus/clock.hpp"
#include "bus/pins.hpp"
#include "bus/spidev.hpp"
#include "bus/turn.hpp"

namespace epd {
namespace {

/// How often BUSY is read on a line that has no interrupt.
constexpr Duration sampling_period = 1ms;
/// A shorter delay is spun out, since a sleep can overshoot a reset pulse that the board must not.
constexpr Duration shortest_sleep = 5ms;
/// The kernel may close a killed process's lock a moment before its lines.
constexpr Duration release_grace = 200ms;

using Lines = std::vector<std::unique_ptr<GpioLine>>;

Lines claim_all(const std::vector<PlacedPin>& pins, GpioUse use) {
    Lines lines;
    for (const PlacedPin& pin : pins) {
        lines.push_back(pin.claim(use));
    }
    return lines;
}

void set_all(const Lines& lines, Level level) {
    for (const auto& line : lines) {
        line->set(level);
    }
}

bool is_driven_high(const PlacedPin& pin) {
    return pin.chip->line_info(pin.offset).output &&
           pin.claim(GpioUse::AsItIs)->get() == Level::High;
}

class HardwareBus final : public Bus {
public:
    HardwareBus(const Wiring& wiring, Duration patience, Waiter waiter)
        : spi_(wiring.spi),
          pins_(place_pins(wiring)),
          turn_(pins_.reset.at(0).node, wiring.spi),
          waiter_(waiter ? std::move(waiter) : await_readable),
          write_hz_(wiring.spi_hz),
          read_hz_(wiring.spi_hz),
          can_read_(wiring.can_read) {
        spi_.lock(patience);
        await_free_lines();
        spi_.configure(can_read_, !pins_.chip_selects.empty());
        busy_ = std::make_unique<BusyInputs>(pins_.busy,
                                             wiring.busy_pulled_up ? Level::High : Level::Low);
        chip_selects_ = claim_all(pins_.chip_selects, GpioUse::OutputHigh);
        // A killed process may have left the supply on, with a refresh running.
        const bool supplied = !pins_.power || is_driven_high(*pins_.power);
        const GpioUse level = supplied ? GpioUse::OutputHigh : GpioUse::OutputLow;
        if (pins_.power) {
            power_ = pins_.power->claim(level);
        }
        reset_ = claim_all(pins_.reset, level);
        dc_ = claim_all(pins_.dc, GpioUse::OutputLow);
    }

    void command(std::uint8_t code) override {
        transfer(Level::Low, [&] { spi_.write({&code, 1}, write_hz_); });
    }

    void data(ByteSpan bytes) override {
        transfer(Level::High, [&] { spi_.write(bytes, write_hz_); });
    }

    void read(std::span<std::uint8_t> bytes) override {
        if (!can_read_) {
            fail("this wiring cannot read from the panel; that needs 3-wire SPI");
        }
        transfer(Level::High, [&] { spi_.read(bytes, read_hz_); });
    }

    void select(ChipSet chips) override { selected_ = chips; }

    void hold(bool held) override {
        held_ = false;
        lower_selects(held ? selected_ : 0);
        held_ = held;
    }

    void send(ByteSpan bytes, bool ends) override {
        in_frame(ends, [&](Spidev::Release release) { spi_.write(bytes, write_hz_, release); });
    }

    void receive(std::span<std::uint8_t> bytes, bool ends) override {
        in_frame(ends, [&](Spidev::Release release) { spi_.read(bytes, read_hz_, release); });
    }

    void set_speed(std::uint32_t write_hz, std::uint32_t read_hz) override {
        write_hz_ = write_hz;
        read_hz_ = read_hz;
    }

    void set_reset(Level level) override { set_all(reset_, level); }

    void set_power(bool on) override {
        if (!power_) {
            return;
        }
        power_->set(on ? Level::High : Level::Low);
        if (!on) {
            set_all(reset_, Level::Low);
            set_dc(Level::Low);
        }
    }

    void delay(Duration duration) override {
        const Time end = clock_.now() + duration;
        for (Duration left = duration; left > 0s; left = end - clock_.now()) {
            if (duration >= shortest_sleep) {
                waiter_(-1, left);
            }
        }
    }

    Level busy() override { return busy_->level(); }

    bool await_edge(Duration timeout) override {
        const Time deadline = clock_.now() + timeout;
        while (!busy_->take_edges()) {
            const Duration left = deadline - clock_.now();
            if (left <= 0s) {
                return false;
            }
            const int fd = busy_->edge_fd();
            waiter_(fd, fd < 0 ? std::min(left, sampling_period) : left);
        }
        return true;
    }

    std::string busy_line() const override {
        return join(converted(pins_.busy, [](const PlacedPin& pin) { return pin.place(); }),
                    " or ");
    }

private:
    /// Checks every line before any is driven.
    void await_free_lines() {
        const Time deadline = clock_.now() + release_grace;
        for (const PlacedPin& pin : pins_.all()) {
            while (pin.chip->line_info(pin.offset).used && clock_.now() < deadline) {
                clock_.sleep(release_grace / 10);
            }
            pin.require_free();
        }
    }

    void set_dc(Level level) {
        if (dc_level_ != level) {
            dc_level_.reset();
            set_all(dc_, level);
            dc_level_ = level;
        }
    }

    template <typename Action>
    void transfer(Level dc, Action action) {
        set_dc(dc);
        while_selected(!held_, action);
    }

    template <typename Action>
    void in_frame(bool ends, Action action) {
        while_selected(ends,
                       [&] { action(ends ? Spidev::Release::AtTheEnd : Spidev::Release::Later); });
    }

    template <typename Action>
    void while_selected(bool ends, Action action) {
        lower_selects(selected_);
        try {
            action();
        } catch (const Error&) {
            hold(false);
            throw;
        }
        lower_selects(ends ? 0 : selected_);
    }

    /// And raises the others. The bus is ours for as long as any chip is selected.
    void lower_selects(ChipSet chips) {
        if (chips != 0) {
            turn_.take(clock_, [this](Duration time) { waiter_(-1, time); });
        }
        for (std::size_t i = 0; i < chip_selects_.size(); ++i) {
            if (has_chip(chips, i) != has_chip(lowered_, i)) {
                chip_selects_[i]->set(has_chip(chips, i) ? Level::Low : Level::High);
                lowered_ ^= only_chip(i);
            }
        }
        if (chips == 0) {
            turn_.leave();
        }
    }

    // In this order the lines are given up before their chips, and the locks last.
    Spidev spi_;
    PlacedPins pins_;
    Turn turn_;
    std::unique_ptr<BusyInputs> busy_;
    Lines chip_selects_;
    Lines reset_;
    Lines dc_;
    std::unique_ptr<GpioLine> power_;

    SystemClock clock_;
    Waiter waiter_;
    std::uint32_t write_hz_;
    std::uint32_t read_hz_;
    bool can_read_;
    std::optional<Level> dc_level_ = Level::Low;
    ChipSet selected_ = all_chips;
    ChipSet lowered_ = 0;
    bool held_ = false;
};

}  // namespace

std::unique_ptr<Bus> open_hardware(const Wiring& wiring, Duration patience, Waiter waiter) {
    return std::make_unique<HardwareBus>(wiring, patience, std::move(waiter));
}

}  // namespace epd
