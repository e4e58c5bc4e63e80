// SPDX-License-Identifier: MIT
#include "header.hpp"

#include <sys/socket.h>

#include <algorithm>

#include "base/error.hpp"

namespace epd {
namespace {

constexpr std::uint32_t line(int offset) {
    return 1U << offset;
}

constexpr Pins waveshare{line(25), line(17), line(24), line(18), line(8)};
constexpr Pins inky{line(22), line(27), line(17), 0, line(8)};
constexpr Pins second{line(6), line(5), line(13), line(19), line(7)};

}  // namespace

Header::Header(Fd wire, std::deque<Slot>& slots, Hat hat)
    : wire_(std::move(wire)),
      slots_(slots),
      pins_{hat == Hat::Inky ? inky : waveshare, second},
      pulled_up_(pins_[0].reset | pins_[0].select | second.reset | second.select),
      outputs_(pulled_up_) {
    if (slots_.size() > pins_.size()) {
        fail("the virtual board takes at most {} panels", pins_.size());
    }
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
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        emulator::Emulator& panel = slots_[i].emulator();
        // Asked first, so that a change during these calls is either seen or due.
        if (const auto next = panel.next_change()) {
            soonest = std::min(*next, soonest.value_or(*next));
        }
        // An edge that leaves the level as it was is a pulse, which takes two events.
        for (bool edge = panel.await_edge(0s);
             edge || (panel.busy() == Level::High) != ((inputs_ & pins_.at(i).busy) != 0);
             edge = false) {
            inputs_ ^= pins_.at(i).busy;
            send({});
            panel.await_edge(0s);
        }
    }
    return soonest;
}

void Header::apply_lines(const board_request& request) {
    const std::uint32_t levels = (request.levels & request.driven) | (pulled_up_ & ~request.driven);
    const std::uint32_t changed = std::exchange(outputs_, levels) ^ levels;
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        const Pins& pin = pins_.at(i);
        if ((changed & pin.power) != 0) {
            slots_[i].set_power((levels & pin.power) != 0);
        }
        if ((changed & pin.reset) != 0) {
            slots_[i].bus().set_reset((levels & pin.reset) != 0 ? Level::High : Level::Low);
        }
    }
}

void Header::transfer(const board_request& request, Bytes& bytes) {
    for (std::size_t i = 0; i < slots_.size(); ++i) {
        if (request.chip_select != i && (outputs_ & pins_.at(i).select) != 0) {
            continue;
        }
        Bus& bus = slots_[i].bus();
        bus.set_speed(request.hertz, request.hertz);
        if (request.kind == BOARD_READ) {
            bus.read(bytes);
        } else if ((outputs_ & pins_.at(i).dc) != 0) {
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
    // Their timing matters. D/C and chip select matter only during a transfer.
    event.urgent = pins_[0].reset | pins_[0].power | second.reset | second.power;
    event.length = bytes.size();
    ::send(wire_.get(), &event, sizeof event, MSG_NOSIGNAL);
    if (!bytes.empty()) {
        ::send(wire_.get(), bytes.data(), bytes.size(), MSG_NOSIGNAL);
    }
}

}  // namespace epd
