// SPDX-License-Identifier: MIT
#include "controller/ultrachip/il91874.hpp"

namespace epd {
namespace {

constexpr std::uint8_t write_old_whole = 0x10;
constexpr std::uint8_t write_new_whole = 0x13;
constexpr std::uint8_t write_old_part = 0x14;
constexpr std::uint8_t write_new_part = 0x15;
constexpr std::uint8_t refresh_part = 0x16;

/// GxEPD2 reports a fault in the chip with more.
constexpr int most_refreshed_rows = 256;

Bytes header_of(Rect window) {
    return high_first({window.x, window.y, window.width, window.height});
}

}  // namespace

void Il91874::show(const Frame& frame) {
    TwoPlaneController::show(frame);
    // BUSY is pulled high on an unplugged panel too, so its rise alone proves nothing.
    if (ended_early_) {
        power_off();
    }
}

void Il91874::after_reset() {
    UltraChip::after_reset();
    forget_ram();
}

Rect Il91874::reach(std::span<const Rect> windows) const {
    const Rect bound = bound_of(windows);
    return bound.height > most_refreshed_rows ? all_glass() : bound;
}

void Il91874::write(Plane plane, ByteSpan bytes) {
    if (!window_) {
        link().send(plane == Plane::Old ? write_old_whole : write_new_whole, bytes);
        return;
    }
    Bytes data = header_of(*window_);
    data.insert(data.end(), bytes.begin(), bytes.end());
    link().send(plane == Plane::Old ? write_old_part : write_new_part, data);
}

void Il91874::refresh(Rect area) {
    ended_early_ = area == all_glass() ? drive_glass() : drive_glass(refresh_part, header_of(area));
}

}  // namespace epd
