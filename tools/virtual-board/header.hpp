// SPDX-License-Identifier: MIT
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "base/fd.hpp"
#include "slot.hpp"
#include "wire.h"

namespace epd {

/// Masks of lines. Where a mask has several, all are driven alike.
struct Pins {
    std::uint32_t dc;
    std::uint32_t reset;
    std::uint32_t busy;
    std::uint32_t power;
    /// One for each chip that has its own. A single one selects the panel when the SPI bus does
    /// not.
    std::vector<std::uint32_t> selects;
};

/// Whose pins the panel on chip select 0 has.
enum class Hat { Waveshare, Inky };

/// The host's end of the virtual board: which line of its pin header leads to which panel.
class Header {
public:
    /// The slots are on chip selects 0 and 1. A panel with several takes the second one's lines.
    Header(Fd wire, std::deque<Slot>& slots, Hat hat);

    /// Negative while a slot holds the guest up, and once the guest has gone.
    int fd() const;
    /// Answers one request. Call it when fd() is readable.
    void serve();
    /// Tells the guest of BUSY's edges, and returns when there may be more.
    std::optional<Time> report_edges();
    /// Call it after a panel has been replaced.
    void rewire();

private:
    /// The chips whose lines are low.
    ChipSet selected(const Pins& pin) const;
    bool is_high(std::uint32_t lines, bool pulled_up) const;
    void apply_lines(const board_request& request);
    void transfer(const board_request& request, Bytes& bytes);
    bool receive(std::span<std::byte> bytes);
    void send(board_event event, ByteSpan bytes = {});

    Fd wire_;
    std::deque<Slot>& slots_;
    Hat hat_;
    /// Those of the panels that are connected.
    std::vector<Pins> pins_;
    /// What the guest last made of the lines. Those that it does not drive are pulled.
    std::uint32_t driven_ = 0;
    std::uint32_t levels_ = 0;
    std::uint32_t inputs_ = 0;
};

}  // namespace epd
