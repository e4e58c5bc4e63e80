// SPDX-License-Identifier: MIT
#include "controller/ultrachip/uc81xx.hpp"

namespace epd {
namespace {

constexpr std::uint8_t write_old_plane = 0x10;
constexpr std::uint8_t write_new_plane = 0x13;
constexpr std::uint8_t set_window = 0x90;
constexpr std::uint8_t enter_window = 0x91;
constexpr std::uint8_t leave_window = 0x92;

constexpr std::uint8_t data_interval = 0x50;
constexpr std::uint8_t copy_new_to_old = 0x08;

}  // namespace

void Uc81xx::show(const Frame& frame) {
    TwoPlaneController::show(frame);
    // BUSY is pulled high on an unplugged panel too, so its rise alone proves nothing.
    if (ended_early_) {
        power_off();
    }
}

void Uc81xx::show_changes(const Frame& glass, const Frame& frame, std::span<const Rect> changes) {
    TwoPlaneController::show_changes(glass, frame, changes);
    select(std::nullopt);
}

void Uc81xx::after_reset() {
    UltraChip::after_reset();
    forget_ram();
    window_.reset();
    last_window_ = {};
}

Rect Uc81xx::reach(std::span<const Rect> windows) const {
    if (!panel().chip.refreshes_window) {
        return all_glass();
    }
    // A refresh has one window.
    Rect bound;
    for (const Rect window : windows) {
        bound = unite(bound, window);
    }
    return bound;
}

void Uc81xx::select(std::optional<Rect> window) {
    if (window == window_) {
        return;
    }
    // As GxEPD2 does, each window gets a 91 and a 92 of its own.
    if (window_) {
        link().send(leave_window);
    }
    window_ = window;
    if (!window) {
        return;
    }
    link().send(enter_window);
    if (std::exchange(last_window_, *window) == *window && !panel().chip.refreshes_window) {
        return;
    }
    Bytes data;
    for (const int x : {window->x, right(*window) - 1}) {
        if (panel().chip.window_x_bytes == 2) {
            data.push_back(high_byte(x));
        }
        data.push_back(low_byte(x));
    }
    for (const int y : {window->y, bottom(*window) - 1}) {
        data.push_back(high_byte(y));
        data.push_back(low_byte(y));
    }
    data.push_back(panel().window_end);
    link().send(set_window, data);
}

void Uc81xx::write(Plane plane, ByteSpan bytes) {
    link().send(plane == Plane::Old ? write_old_plane : write_new_plane, bytes);
}

void Uc81xx::refresh(Rect area) {
    if (window_) {
        select(panel().chip.refreshes_window ? std::optional(area) : std::nullopt);
    }
    ended_early_ = drive_glass();
}

bool Uc81xx::copies_new_frame() const {
    const Bytes* setting = last_write(recipe().setup, data_interval);
    return panel().chip.copies_on_request && setting != nullptr &&
           (setting->front() & copy_new_to_old) != 0;
}

}  // namespace epd
