// SPDX-License-Identifier: MIT
#include "header.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <tuple>

#include "base/error.hpp"

namespace epd {
namespace {

constexpr std::uint32_t line(int offset) {
    return 1U << offset;
}

Pins first_pins(Hat hat, std::size_t selects) {
    if (selects == 4) {
        return {line(13) | line(22),
                line(6) | line(23),
                line(5) | line(19) | line(27) | line(24),
                0,
                {line(8), line(7), line(17), line(18)}};
    }
    Pins pins = hat == Hat::Inky ? Pins{line(22), line(27), line(17), 0, {line(8)}}
                                 : Pins{line(25), line(17), line(24), line(18), {line(8)}};
    if (selects == 2) {
        pins.selects =
            hat == Hat::Inky ? std::vector{line(26), line(16)} : std::vector{line(8), line(7)};
    }
    return pins;
}

/// `by_bus`: the chip select is the SPI bus's own, and not a line whose rise ends the frame.
void exchange(Bus& bus, const board_request& request, bool by_bus, Bytes& bytes) {
    if (by_bus && (request.flags & BOARD_SELECT_ROSE) != 0) {
        bus.send({}, true);
    }
    const bool ends = by_bus && (request.flags & BOARD_SELECT_STAYS) == 0;
    if (request.kind == BOARD_READ) {
        bus.receive(bytes, ends);
    } else {
        bus.send(bytes, ends);
    }
}

}  // namespace

Header::Header(Fd wire, std::deque<Slot>& slots, Hat hat)
    : wire_(std::move(wire)), slots_(slots), hat_(hat) {
    if (slots_.size() > BOARD_CHIP_SELECTS) {
        fail("the virtual board takes at most {} panels", BOARD_CHIP_SELECTS);
    }
    rewire();
}

void Header::rewire() {
    if (!slots_.empty()) {
        pins_ = {first_pins(hat_, slots_[0].emulator().model().split.selects())};
    }
    if (slots_.size() > 1 && pins_[0].selects.size() == 1) {
        pins_.push_back({line(6), line(5), line(13), line(19), {line(7)}});
    }
}

bool Header::is_high(std::uint32_t lines, bool pulled_up) const {
    return (((levels_ & driven_) | (pulled_up ? ~driven_ : 0)) & lines) == lines;
}

ChipSet Header::selected(const Pins& pin) const {
    ChipSet chips = 0;
    for (std::size_t i = 0; i < pin.selects.size(); ++i) {
        chips |= is_high(pin.selects[i], true) ? 0 : only_chip(i);
    }
    return chips;
}

int Header::fd() const {
    return std::ranges::any_of(slots_, &Slot::holding) ? -1 : wire_.get();
}

void Header::serve() {
    board_request request{};
    if (!receive(std::as_writable_bytes(std::span(&request, 1)))) {
        return;
    }
    if (request.length > BOARD_MAX_BYTES) {
        fail("the guest sent a transfer of {} bytes", request.length);
    }
    Bytes bytes(request.length);
    if (request.kind == BOARD_WRITE && !receive(std::as_writable_bytes(std::span(bytes)))) {
        return;
    }

    board_event answer{.answers = 1};
    apply_lines(request);
    try {
        if (request.kind != BOARD_SET_LINES) {
            transfer(request, bytes);
        }
    } catch (const Error&) {
        answer.error = EIO;
    }
    report_edges();
    send(answer, request.kind == BOARD_READ ? bytes : ByteSpan());
}

std::optional<Time> Header::report_edges() {
    std::optional<Time> soonest;
    for (std::size_t i = 0; i < pins_.size(); ++i) {
        const std::uint32_t busy = pins_[i].busy;
        emulator::Emulator& panel = slots_[i].emulator();
        // Asked first, so that a change during these calls is either seen or due.
        if (const auto next = panel.next_change()) {
            soonest = std::min(*next, soonest.value_or(*next));
        }
        // An edge that leaves the level as it was is a pulse, which takes two events.
        for (bool edge = panel.await_edge(0s);
             edge || (panel.busy() == Level::High) != ((inputs_ & busy) == busy) ||
             ((inputs_ & busy) != 0 && (inputs_ & busy) != busy);
             edge = false) {
            inputs_ = (inputs_ & busy) == busy ? inputs_ & ~busy : inputs_ | busy;
            send({});
            panel.await_edge(0s);
        }
    }
    return soonest;
}

void Header::apply_lines(const board_request& request) {
    const auto state_of = [this](const Pins& pin) {
        return std::tuple(is_high(pin.power, false), is_high(pin.reset, true), selected(pin));
    };
    std::vector<std::tuple<bool, bool, ChipSet>> before(pins_.size());
    std::ranges::transform(pins_, before.begin(), state_of);
    driven_ = request.driven;
    levels_ = request.levels;
    for (std::size_t i = 0; i < pins_.size(); ++i) {
        const auto [power, reset, chips] = state_of(pins_[i]);
        const auto [had_power, had_reset, had_chips] = before[i];
        Bus& bus = slots_[i].bus();
        if (power != had_power) {
            slots_[i].set_power(power);
        }
        if (reset != had_reset) {
            bus.set_reset(reset ? Level::High : Level::Low);
        }
        if (chips != had_chips) {
            bus.hold(chips != 0);
        }
        if (chips == 0 && had_chips != 0) {
            bus.send({}, true);
        }
    }
}

void Header::transfer(const board_request& request, Bytes& bytes) {
    for (std::size_t i = 0; i < pins_.size(); ++i) {
        const bool several = pins_[i].selects.size() > 1;
        const bool by_bus = request.chip_select == i && !several;
        if (!by_bus && selected(pins_[i]) == 0) {
            continue;
        }
        Bus& bus = slots_[i].bus();
        bus.set_speed(request.hertz, request.hertz);
        if (several) {
            slots_[i].select(selected(pins_[i]));
        }
        if (slots_[i].takes_frames()) {
            exchange(bus, request, by_bus, bytes);
        } else if (request.kind == BOARD_READ) {
            bus.read(bytes);
        } else if (is_high(pins_[i].dc, false)) {
            bus.data(bytes);
        } else {
            for (const std::uint8_t code : bytes) {
                bus.command(code);
            }
        }
    }
}

bool Header::receive(std::span<std::byte> bytes) {
    if (!bytes.empty() &&
        ::recv(wire_.get(), bytes.data(), bytes.size(), MSG_WAITALL) != std::ssize(bytes)) {
        wire_ = {};
    }
    return static_cast<bool>(wire_);
}

/// A guest that has gone is noticed by receive().
void Header::send(board_event event, ByteSpan bytes) {
    event.inputs = inputs_;
    // D/C, on these lines, matters only during a transfer.
    event.urgent = ~(line(13) | line(22) | line(25));
    event.length = bytes.size();
    ::send(wire_.get(), &event, sizeof event, MSG_NOSIGNAL);
    if (!bytes.empty()) {
        ::send(wire_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    }
}

}  // namespace epd
