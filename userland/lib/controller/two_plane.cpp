// SPDX-License-Identifier: MIT
#include "controller/two_plane.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace epd {
namespace {

/// A bit for each, the first at the top, if all are black or white.
inline std::optional<unsigned> whites_among_eight(const Ink* pixels) {
    static_assert(static_cast<int>(Ink::Black) == 0 && static_cast<int>(Ink::White) == 1);
    std::uint64_t eight = 0;
    std::memcpy(&eight, pixels, sizeof eight);
    constexpr std::uint64_t gather =
        std::endian::native == std::endian::little ? 0x8040201008040201 : 0x0102040810204080;
    return (eight & ~0x0101010101010101ULL) == 0 ? std::optional<unsigned>(eight * gather >> 56)
                                                 : std::nullopt;
}

}  // namespace

void TwoPlaneController::show(const Frame& frame) {
    forget_ram();
    for_each_chip([&] {
        select(std::nullopt);
        for (const Plane plane : {Plane::Old, Plane::New}) {
            write(plane, pack(frame, extent(), static_cast<int>(plane)));
        }
    });
    refresh(all_glass());
}

void TwoPlaneController::show_changes(const Frame& glass, const Frame& frame,
                                      std::span<const Rect> changes) {
    std::vector<Rect> windows;
    for (const Rect change : changes) {
        windows.push_back(fit(change));
    }
    if (panel().chip.whole_frames) {
        windows = {bound_of(windows)};
    }
    const Rect driven = reach(windows);

    if (contains(mirrored_, driven)) {
        for (const Rect window : windows) {
            in_each_part(window, [&](Rect part) { write(Plane::New, pack(frame, part, 0)); });
        }
    } else {
        in_each_part(driven, [&](Rect part) {
            write(Plane::Old, pack(glass, part, 0));
            write(Plane::New, pack(frame, part, 0));
        });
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
    return in_whole_bytes(whole(panel().size));
}

Rect TwoPlaneController::extent() const {
    return in_whole_bytes(sector().area);
}

void TwoPlaneController::in_each_part(Rect window, Callback<void(Rect)> action) {
    for_each_chip([&] {
        if (const Rect part = intersect(window, extent()); !is_empty(part)) {
            const bool all = panel().chip.whole_frames;
            select(all ? std::nullopt : std::optional(part));
            action(all ? extent() : part);
        }
    });
}

Rect TwoPlaneController::fit(Rect change) const {
    const Size least = panel().chip.min_window;
    change = in_whole_bytes(change);
    const int width = std::max(change.width, least.width);
    const int height = std::max(change.height, least.height);
    const Rect glass = all_glass();
    return intersect(glass, {std::min(change.x, glass.width - width),
                             std::min(change.y, glass.height - height), width, height});
}

Bytes TwoPlaneController::pack(const Frame& frame, Rect window, int bit) const {
    const auto& codes = recipe().codes;
    const auto bit_of = [&](Ink ink) { return codes[static_cast<std::size_t>(ink)] >> bit & 1U; };
    const unsigned where_white = 0xFF * bit_of(Ink::White);
    const unsigned where_black = 0xFF * bit_of(Ink::Black);
    Bytes bytes(static_cast<std::size_t>(window.width / 8) * window.height);
    std::uint8_t* next = bytes.data();
    for (int y = window.y; y < bottom(window); ++y) {
        const Ink* row = frame.row(y).data();
        for (int left = window.x; left < right(window); left += 8) {
            const bool whole = left + 8 <= frame.width();
            if (const auto whites = whole ? whites_among_eight(row + left) : std::nullopt) {
                *next++ = low_byte((*whites & where_white) | (~*whites & where_black));
                continue;
            }
            unsigned byte = 0;
            for (int x = left; x < left + 8; ++x) {
                byte = byte << 1 | bit_of(x < frame.width() ? row[x] : Ink::White);
            }
            *next++ = low_byte(byte);
        }
    }
    return bytes;
}

void TwoPlaneController::write_both(const Frame& frame, Rect window) {
    in_each_part(window, [&](Rect part) {
        const Bytes bytes = pack(frame, part, 0);
        write(Plane::Old, bytes);
        write(Plane::New, bytes);
    });
}

}  // namespace epd
