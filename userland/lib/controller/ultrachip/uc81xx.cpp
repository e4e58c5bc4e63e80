// SPDX-License-Identifier: MIT
#include "controller/ultrachip/uc81xx.hpp"

namespace epd {
namespace {

constexpr std::uint8_t write_old_plane = 0x10;
constexpr std::uint8_t start_refresh = 0x12;
constexpr std::uint8_t write_new_plane = 0x13;
constexpr std::uint8_t set_window = 0x90;
constexpr std::uint8_t enter_window = 0x91;
constexpr std::uint8_t leave_window = 0x92;

constexpr std::uint8_t data_interval = 0x50;
constexpr std::uint8_t copy_new_to_old = 0x08;

Bytes with_each_bit_twice(ByteSpan bytes) {
    Bytes wide(2 * bytes.size());
    for (std::size_t bit = 0; bit < 8 * bytes.size(); ++bit) {
        if ((bytes[bit / 8] << bit % 8 & 0x80) != 0) {
            wide[bit / 4] |= 0xC0 >> bit % 4 * 2;
        }
    }
    return wide;
}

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
    if (panel().chip.repeats_last_partial) {
        repeat_ = recipe().duration;
    }
}

void Uc81xx::after_reset() {
    UltraChip::after_reset();
    forget_ram();
    window_.reset();
    last_window_ = {};
    repeat_.reset();
    restarted_ = false;
}

void Uc81xx::send_power_off(Wait::Proof proof) {
    // Both planes hold the frame, so it changes nothing. A chip that lost power is spared it.
    if (const auto usual = std::exchange(repeat_, std::nullopt);
        usual && proof == Wait::Proof::Movement) {
        link().run(start_refresh, {},
                   {.step = "refresh",
                    .proof = Wait::Proof::Level,
                    .limit = panel().refresh_limit,
                    .usual = *usual});
    }
    UltraChip::send_power_off(proof);
}

Rect Uc81xx::reach(std::span<const Rect> windows) const {
    // A refresh has one window.
    return panel().chip.refreshes_window ? bound_of(windows) : all_glass();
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
        if (panel().chip.window_y_bytes == 2) {
            data.push_back(high_byte(y));
        }
        data.push_back(low_byte(y));
    }
    data.push_back(panel().window_end);
    link().send(set_window, data);
}

void Uc81xx::write(Plane plane, ByteSpan bytes) {
    if (plane == Plane::New) {
        link().send(write_new_plane, bytes);
    } else if (panel().chip.pixel_bits == 2) {
        link().send(write_old_plane, with_each_bit_twice(bytes));
    } else {
        link().send(write_old_plane, bytes);
    }
}

void Uc81xx::refresh(Rect area) {
    if (window_) {
        select(panel().chip.refreshes_window ? std::optional(area) : std::nullopt);
    }
    if (std::exchange(restarted_, false)) {
        play_mode();
    }
    ended_early_ = drive_glass();
    if (recipe().restarts) {
        select(std::nullopt);
        send_power_off(Wait::Proof::Movement);
        play(panel().init);
        restarted_ = true;
        last_window_ = {};
    }
}

bool Uc81xx::copies_new_frame() const {
    const Bytes* setting = last_write(recipe().setup, data_interval);
    setting = setting != nullptr ? setting : last_write(panel().init, data_interval);
    return panel().chip.copies_on_request && setting != nullptr &&
           (setting->front() & copy_new_to_old) != 0;
}

}  // namespace epd
