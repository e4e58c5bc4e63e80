// SPDX-License-Identifier: MIT
#include "controller/two_plane.hpp"

#include <algorithm>

namespace epd {
namespace {

constexpr int round_up_to_byte(int pixels) {
    return (pixels + 7) / 8 * 8;
}

}  // namespace

void TwoPlaneController::show(const Frame& frame) {
    forget_ram();
    select(std::nullopt);
    for (const Plane plane : {Plane::Old, Plane::New}) {
        write(plane, pack(frame, all_glass(), static_cast<int>(plane)));
    }
    refresh(all_glass());
}

void TwoPlaneController::show_changes(const Frame& glass, const Frame& frame,
                                      std::span<const Rect> changes) {
    std::vector<Rect> windows;
    for (const Rect change : changes) {
        windows.push_back(fit(change));
    }
    const Rect driven = reach(windows);

    if (contains(mirrored_, driven)) {
        for (const Rect window : windows) {
            select(window);
            write(Plane::New, pack(frame, window, 0));
        }
    } else {
        select(driven);
        write(Plane::Old, pack(glass, driven, 0));
        write(Plane::New, pack(frame, driven, 0));
        mirrored_ = driven;
    }
    refresh(driven);
    if (copies_new_frame()) {
        return;
    }
    for (const Rect window : windows) {
        write_both(frame, window);
    }
}

Rect TwoPlaneController::all_glass() const {
    return {0, 0, round_up_to_byte(panel().size.width), panel().size.height};
}

Rect TwoPlaneController::fit(Rect change) const {
    const Size least = panel().chip.min_window;
    const int left = change.x / 8 * 8;
    const int width = std::max(round_up_to_byte(right(change)) - left, least.width);
    const int height = std::max(change.height, least.height);
    const Rect glass = all_glass();
    return intersect(glass, {std::min(left, glass.width - width),
                             std::min(change.y, glass.height - height), width, height});
}

Bytes TwoPlaneController::pack(const Frame& frame, Rect window, int bit) const {
    const auto& codes = recipe().codes;
    Bytes bytes;
    bytes.reserve(static_cast<std::size_t>(window.width / 8) * window.height);
    for (int y = window.y; y < bottom(window); ++y) {
        for (int left = window.x; left < right(window); left += 8) {
            unsigned byte = 0;
            for (int x = left; x < left + 8; ++x) {
                const Ink ink = x < frame.width() ? frame.at(x, y) : Ink::White;
                byte = byte << 1 | (codes[static_cast<std::size_t>(ink)] >> bit & 1);
            }
            bytes.push_back(static_cast<std::uint8_t>(byte));
        }
    }
    return bytes;
}

void TwoPlaneController::write_both(const Frame& frame, Rect window) {
    const Bytes bytes = pack(frame, window, 0);
    select(window);
    write(Plane::Old, bytes);
    write(Plane::New, bytes);
}

}  // namespace epd
