// SPDX-License-Identifier: MIT
#include "refresh/blinking.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <utility>

namespace epd {
namespace {

constexpr int returns_of_a_blinker = 6;
/// A region that stands still for this long has stopped blinking, and its last state is shown.
constexpr Duration stillness = 10s;
constexpr Duration first_hold = 2s;
/// To about an hour.
constexpr int most_doublings = 11;

std::uint32_t digest_of(const Frame& frame, Rect area) {
    std::uint64_t digest = 0;
    for (int y = area.y; y < bottom(area); ++y) {
        std::array<std::uint64_t, region_side / 8> words{};
        std::memcpy(words.data(), &frame.at(area.x, y), area.width);
        for (const std::uint64_t word : words) {
            digest = (std::rotl(digest, 29) ^ word) * 0x9E3779B97F4A7C15;
        }
    }
    return static_cast<std::uint32_t>(digest >> 32 ^ digest);
}

}  // namespace

void Blinking::observe(const Frame& frame, std::span<const Rect> areas, Time now) {
    for (const Rect area : areas) {
        for (int row = area.y / region_side; row * region_side < bottom(area); ++row) {
            for (int column = area.x / region_side; column * region_side < right(area); ++column) {
                Region& region = regions_.at(column, row);
                const Rect place = region_at(column, row, frame.size());
                const std::uint32_t state = digest_of(frame, place);
                if (state == region.state) {
                    continue;
                }
                if (state == region.previous && now - region.changed < stillness) {
                    region.returns = std::min(region.returns + 1, returns_of_a_blinker);
                } else {
                    region.returns = region.showings = 0;
                    region.named = false;
                }
                if (region.returns == returns_of_a_blinker && !std::exchange(region.named, true)) {
                    found_ = unite(found_, place);
                }
                region.previous = std::exchange(region.state, state);
                region.changed = now;
            }
        }
    }
}

std::optional<Time> Blinking::hold_until(Time now) const {
    std::optional<Time> soonest;
    for (const Region& region : regions_.pixels()) {
        if (region.state == region.on_glass) {
            continue;
        }
        const Time until = std::min(region.changed + stillness,
                                    region.refreshed + first_hold * (1 << region.showings));
        if (region.returns < returns_of_a_blinker || until <= now) {
            return std::nullopt;
        }
        soonest = std::min(until, soonest.value_or(until));
    }
    return soonest;
}

void Blinking::shown(Time now) {
    for (Region& region : regions_.pixels()) {
        if (std::exchange(region.on_glass, region.state) != region.state) {
            region.refreshed = now;
            if (region.returns == returns_of_a_blinker) {
                region.showings = std::min(region.showings + 1, most_doublings);
            }
        }
    }
}

Rect Blinking::take_new() {
    return std::exchange(found_, {});
}

}  // namespace epd
