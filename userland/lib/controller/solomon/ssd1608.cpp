// SPDX-License-Identifier: MIT
#include "controller/solomon/ssd1608.hpp"

#include "base/error.hpp"
#include "base/ranges.hpp"

namespace epd {

void Ssd1608::show(const Frame& frame) {
    mirrored_ = false;
    select(std::nullopt);
    write(Plane::New, pack(frame, all_glass(), 0));
    refresh(all_glass());
    // BUSY is low on an unplugged panel too, so its fall alone does not prove the refresh whole.
    if (ended_early()) {
        power_off();
    }
}

void Ssd1608::show_changes(const Frame& glass, const Frame& frame, std::span<const Rect> changes) {
    std::vector<Rect> windows = {all_glass()};
    // Only a refresh fills the old RAM. This one can drive a pixel only towards the ink that it
    // has.
    if (!mirrored_) {
        show_in_both(glass, windows);
    }
    if (!panel().chip.whole_frames) {
        windows.resize(changes.size());
        ranges::transform(changes, windows.begin(), [this](Rect change) { return fit(change); });
    }
    show_in_both(frame, windows);
}

void Ssd1608::show_in_both(const Frame& frame, std::span<const Rect> windows) {
    const auto write_windows = [&] {
        for (const Rect window : windows) {
            select(window);
            write(Plane::New, pack(frame, window, 0));
        }
    };
    mirrored_ = false;
    write_windows();
    refresh(all_glass());
    write_windows();
    mirrored_ = true;
}

void Ssd1608::after_reset() {
    mirrored_ = false;
    set_powered(false);
    start_addressing();
}

double Ssd1608::sense_temperature() {
    fail("the {} has no sensor that we know how to read; set another temperature source",
         panel().chip.name);
}

void Ssd1608::refresh(Rect area) {
    constexpr std::uint8_t no_operation = 0xFF;
    Ssd16xx::refresh(area);
    link().send(no_operation);
}

}  // namespace epd
