// SPDX-License-Identifier: MIT
#include "bus/busy_inputs.hpp"

#include <sys/epoll.h>

#include <utility>

#include "base/error.hpp"
#include "base/poll.hpp"

namespace epd {
namespace {

std::unique_ptr<GpioLine> claim_pulled(const PlacedPin& pin, GpioUse use, Level pulled) {
    auto line = pin.try_claim(use, pulled == Level::High ? GpioPull::Up : GpioPull::Down);
    return line ? std::move(line) : pin.try_claim(use, GpioPull::AsItIs);
}

}  // namespace

BusyInputs::BusyInputs(const std::vector<PlacedPin>& pins, Level pulled) : pulled_(pulled) {
    bool sampled = false;
    for (const PlacedPin& pin : pins) {
        auto line = claim_pulled(pin, GpioUse::Edges, pulled);
        if (!line) {
            sampled = true;
            line = claim_pulled(pin, GpioUse::Input, pulled);
        }
        lines_.push_back(line ? std::move(line) : pin.claim(GpioUse::Input));
    }
    if (sampled) {
        sampled_ = level();
    } else if (lines_.size() > 1) {
        all_edges_ = Fd(::epoll_create1(EPOLL_CLOEXEC));
        for (const auto& line : lines_) {
            epoll_event wanted{.events = EPOLLIN};
            if (::epoll_ctl(all_edges_.get(), EPOLL_CTL_ADD, line->edge_fd(), &wanted) != 0) {
                fail_errno("cannot watch the BUSY lines");
            }
        }
    }
}

Level BusyInputs::level() {
    for (const auto& line : lines_) {
        if (const Level level = line->get(); level != pulled_) {
            return level;
        }
    }
    return pulled_;
}

bool BusyInputs::take_edges() {
    if (sampled_) {
        const Level now = level();
        return std::exchange(*sampled_, now) != now;
    }
    bool any = false;
    for (const auto& line : lines_) {
        // Bounded, because a floating line can make edges faster than we take them.
        for (int round = 0; round < 8 && await_readable(line->edge_fd(), 0s); ++round) {
            line->drop_edges();
            any = true;
        }
    }
    return any;
}

int BusyInputs::edge_fd() {
    if (sampled_) {
        return -1;
    }
    return all_edges_ ? all_edges_.get() : lines_.front()->edge_fd();
}

}  // namespace epd
