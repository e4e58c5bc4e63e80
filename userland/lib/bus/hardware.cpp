// SPDX-License-Identifier: MIT
#include "bus/hardware.hpp"

#include <poll.h>

#include <algorithm>

#include "base/error.hpp"
#include "bus/clock.hpp"
#include "bus/pins.hpp"
#include "bus/spidev.hpp"

namespace epd {
namespace {

/// How often BUSY is read on a line that has no interrupt.
constexpr Duration sampling_period = 1ms;
/// A shorter delay is spun out, since a sleep can overshoot a reset pulse that the board must not.
constexpr Duration shortest_sleep = 5ms;
/// The kernel may close a killed process's lock a moment before its lines.
constexpr Duration release_grace = 200ms;

bool await_readable(int fd, Duration timeout) {
    pollfd watched{fd, POLLIN, 0};
    const timespec limit{static_cast<time_t>(timeout / 1s), static_cast<long>(timeout % 1s / 1ns)};
    return ::ppoll(&watched, 1, &limit, nullptr) > 0;
}

/// What `gpioinfo`, and our own errors, show as a line's holder.
std::string consumer_name() {
    return fmt::format("{:.20}[{}]", program_invocation_short_name, ::getpid());
}

class HardwareBus final : public Bus {
public:
    HardwareBus(const Wiring& wiring, Duration patience, Waiter waiter)
        : spi_(wiring.spi),
          pins_(place_pins(wiring)),
          busy_place_(pins_.busy.place()),
          waiter_(waiter ? std::move(waiter) : await_readable),
          write_hz_(wiring.spi_hz),
          read_hz_(wiring.spi_hz),
          can_read_(wiring.can_read) {
        spi_.lock(patience);
        await_free_lines();
        spi_.configure(can_read_, pins_.chip_select.has_value());
        claim_busy(wiring.busy_pulled_up ? GpioPull::Up : GpioPull::Down);
        if (pins_.chip_select) {
            chip_select_ = claim(*pins_.chip_select, GpioUse::OutputHigh);
        }
        // A killed process may have left the supply on, with a refresh running.
        const bool supplied = !pins_.power || is_driven_high(*pins_.power);
        const GpioUse level = supplied ? GpioUse::OutputHigh : GpioUse::OutputLow;
        if (pins_.power) {
            power_ = claim(*pins_.power, level);
        }
        reset_ = claim(pins_.reset, level);
        dc_ = claim(pins_.dc, GpioUse::OutputLow);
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

    void set_speed(std::uint32_t write_hz, std::uint32_t read_hz) override {
        write_hz_ = write_hz;
        read_hz_ = read_hz;
    }

    void set_reset(Level level) override { reset_->set(level); }

    void set_power(bool on) override {
        if (!power_) {
            return;
        }
        power_->set(on ? Level::High : Level::Low);
        if (!on) {
            reset_->set(Level::Low);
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

    Level busy() override { return busy_->get(); }

    bool await_edge(Duration timeout) override {
        const Time deadline = clock_.now() + timeout;
        while (!take_edges()) {
            const Duration left = deadline - clock_.now();
            if (left <= 0s) {
                return false;
            }
            if (sampled_) {
                waiter_(-1, std::min(left, sampling_period));
            } else {
                waiter_(busy_->edge_fd(), left);
            }
        }
        return true;
    }

    std::string busy_line() const override { return busy_place_; }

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

    static std::unique_ptr<GpioLine> claim(const PlacedPin& pin, GpioUse use) {
        auto line = pin.chip->claim(pin.offset, use, consumer_name(), GpioPull::AsItIs);
        if (!line) {
            const int cause = errno;
            pin.require_free();
            fail("cannot claim {} ({}): {}", pin.role, pin.place(), std::strerror(cause));
        }
        return line;
    }

    static bool is_driven_high(const PlacedPin& pin) {
        return pin.chip->line_info(pin.offset).output &&
               claim(pin, GpioUse::AsItIs)->get() == Level::High;
    }

    /// With an interrupt and a pull, as far as the chip has them.
    void claim_busy(GpioPull wanted) {
        for (const GpioUse use : {GpioUse::Edges, GpioUse::Input}) {
            for (const GpioPull pull : {wanted, GpioPull::AsItIs}) {
                busy_ = pins_.busy.chip->claim(pins_.busy.offset, use, consumer_name(), pull);
                if (busy_) {
                    sampled_ = use == GpioUse::Input ? std::optional(busy_->get()) : std::nullopt;
                    return;
                }
            }
        }
        busy_ = claim(pins_.busy, GpioUse::Input);
        sampled_ = busy_->get();
    }

    bool take_edges() {
        if (sampled_) {
            const Level level = busy_->get();
            return std::exchange(*sampled_, level) != level;
        }
        bool any = false;
        // Bounded, because a floating line can make edges faster than we take them.
        for (int round = 0; round < 8 && await_readable(busy_->edge_fd(), 0s); ++round) {
            busy_->drop_edges();
            any = true;
        }
        return any;
    }

    void set_dc(Level level) {
        if (dc_level_ != level) {
            dc_level_.reset();
            dc_->set(level);
            dc_level_ = level;
        }
    }

    template <typename Action>
    void transfer(Level dc, Action action) {
        set_dc(dc);
        select(Level::Low);
        try {
            action();
        } catch (const Error&) {
            select(Level::High);
            throw;
        }
        select(Level::High);
    }

    void select(Level level) {
        if (chip_select_) {
            chip_select_->set(level);
        }
    }

    // In this order the lines are given up before their chips, and the lock last.
    Spidev spi_;
    PlacedPins pins_;
    std::unique_ptr<GpioLine> busy_;
    std::unique_ptr<GpioLine> chip_select_;
    std::unique_ptr<GpioLine> reset_;
    std::unique_ptr<GpioLine> dc_;
    std::unique_ptr<GpioLine> power_;

    std::string busy_place_;
    SystemClock clock_;
    Waiter waiter_;
    std::uint32_t write_hz_;
    std::uint32_t read_hz_;
    bool can_read_;
    std::optional<Level> dc_level_ = Level::Low;
    /// BUSY's last level, where the line has no interrupt.
    std::optional<Level> sampled_;
};

}  // namespace

std::unique_ptr<Bus> open_hardware(const Wiring& wiring, Duration patience, Waiter waiter) {
    return std::make_unique<HardwareBus>(wiring, patience, std::move(waiter));
}

}  // namespace epd
