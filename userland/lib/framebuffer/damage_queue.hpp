// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "base/fd.hpp"
#include "framebuffer/displays.hpp"
#include "framebuffer/mapping.hpp"

namespace epd {

struct Damage {
    /// Where pixels may have changed, whether by plain drawing or named in a request.
    /// Empty until something has been drawn: a request then means the picture on the glass.
    std::vector<Rect> rects;
    /// The newest drawing ended with a commit, a flip or an fsync.
    bool complete = false;
    /// The modes that refresh requests asked for, each once, by its newest request, oldest first.
    /// Empty after plain drawing alone.
    std::vector<Mode> requests;
    /// The newest request's marker, or zero. Completing it completes all before it.
    std::uint64_t marker = 0;
};

/// The daemon's side of /dev/epdN. One process at a time can hold it.
class DamageQueue {
public:
    explicit DamageQueue(const DisplayInfo& display);

    /// Readable when there is damage to take; hangs up when the device is gone.
    int fd() const { return device_.get(); }
    /// The mapped frame: XRGB8888 at any framebuffer depth, in rows with no padding.
    std::span<const std::uint32_t> pixels() const { return frame_.pixels(); }

    /// Never blocks. A new holder first gets the whole frame, if anything was ever drawn.
    Damage take();
    /// `error` is 0 or a positive errno for the waiters.
    void complete(std::uint64_t marker, int error);

private:
    std::string name_;
    Fd device_;
    Mapping frame_;
};

}  // namespace epd
