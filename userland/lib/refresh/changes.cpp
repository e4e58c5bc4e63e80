// SPDX-License-Identifier: MIT
#include "refresh/changes.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <limits>

#include "base/ranges.hpp"

namespace epd {
namespace {

int bytes_in(Rect r) {
    return in_whole_bytes(r).width / 8 * r.height;
}

int waste(Rect a, Rect b) {
    return bytes_in(unite(a, b)) - bytes_in(a) - bytes_in(b);
}

/// Joins the pair that wastes least, if that pays or if there are too many windows.
bool join_best_pair(std::vector<Rect>& windows, Thrift thrift) {
    int least = std::numeric_limits<int>::max();
    std::size_t first = 0;
    std::size_t second = 0;
    for (std::size_t i = 0; i < windows.size(); ++i) {
        for (std::size_t j = i + 1; j < windows.size(); ++j) {
            if (const int cost = waste(windows[i], windows[j]); cost < least) {
                least = cost;
                first = i;
                second = j;
            }
        }
    }
    if (least > thrift.overhead && windows.size() <= thrift.most) {
        return false;
    }
    windows[first] = unite(windows[first], windows[second]);
    windows.erase(windows.begin() + static_cast<std::ptrdiff_t>(second));
    return true;
}

/// A bit for each ink that fills a whole row or column of `area`. Text and line art leave their
/// ground showing like that, between lines or letters, and a dithered picture does not.
unsigned grounds_of(const Frame& frame, Rect area) {
    unsigned grounds = 0;
    std::array<std::uint8_t, region_side> mixed_columns{};
    const auto top = frame.row(area.y).subspan(area.x, area.width);
    for (int y = area.y; y < bottom(area); ++y) {
        const auto row = frame.row(y).subspan(area.x, area.width);
        std::uint8_t mixed_row = 0;
        for (int x = 0; x < area.width; ++x) {
            mixed_row |= static_cast<std::uint8_t>(row[x] != row[0]);
            mixed_columns[x] |= static_cast<std::uint8_t>(row[x] != top[x]);
        }
        grounds |= mixed_row == 0 ? 1U << static_cast<int>(row[0]) : 0;
    }
    for (int x = 0; x < area.width; ++x) {
        grounds |= mixed_columns[x] == 0 ? 1U << static_cast<int>(top[x]) : 0;
    }
    return grounds;
}

bool is_replaced(const Frame& before, const Frame& after, Rect area) {
    constexpr int least_share = 16;
    int differing = 0;
    for (int y = area.y; y < bottom(area); ++y) {
        const Ink* was = &before.at(area.x, y);
        const Ink* is = &after.at(area.x, y);
        for (int x = 0; x < area.width; ++x) {
            differing += static_cast<int>(was[x] != is[x]);
        }
    }
    if (differing * least_share < area.width * area.height) {
        return false;
    }
    const unsigned grounds = grounds_of(after, area);
    return grounds == 0 || (grounds & grounds_of(before, area)) == 0;
}

}  // namespace

Changes compare(const Frame& before, const Frame& after, std::optional<Rect> within) {
    const Rect rows = within.value_or(whole(after.size()));
    Changes changes;
    Raster<Rect> boxes(regions_of(after.size()));
    for (int y = rows.y; y < bottom(rows); ++y) {
        const auto was = before.row(y);
        const auto is = after.row(y);
        if (std::memcmp(was.data(), is.data(), is.size_bytes()) == 0) {
            continue;
        }
        for (int left = 0; left < after.width(); left += region_side) {
            const int end = std::min(left + region_side, after.width());
            // No early exit, so that the loop is vectorised.
            std::uint8_t changed_inks = 0;
            for (int x = left; x < end; ++x) {
                changed_inks |= was[x] != is[x] ? static_cast<std::uint8_t>(was[x]) |
                                                      static_cast<std::uint8_t>(is[x])
                                                : 0;
            }
            if (changed_inks == 0) {
                continue;
            }
            changes.black_and_white &= changed_inks == static_cast<std::uint8_t>(Ink::White);
            Rect& box = boxes.at(left / region_side, y / region_side);
            // Only what lies outside the box can widen it.
            int first = left;
            int last = end - 1;
            for (; was[first] == is[first] && (is_empty(box) || first < box.x); ++first) {
            }
            for (; was[last] == is[last] && (is_empty(box) || last >= right(box)); --last) {
            }
            box = unite(box, {first, y, last - first + 1, 1});
        }
    }
    ranges::copy_if(boxes.pixels(), std::back_inserter(changes.boxes),
                    [](Rect box) { return !is_empty(box); });
    return changes;
}

std::vector<Rect> gather(const std::vector<Rect>& boxes, Thrift thrift) {
    std::vector<Rect> windows;
    Rect bound;
    for (const Rect box : boxes) {
        bound = unite(bound, box);
        windows.push_back(box);
        while (join_best_pair(windows, thrift)) {
        }
    }
    // Joining pair by pair can end in windows that overlap and cost more than one around them all.
    int cost = -thrift.overhead;
    for (const Rect window : windows) {
        cost += bytes_in(window) + thrift.overhead;
    }
    return cost > bytes_in(bound) ? std::vector{bound} : windows;
}

bool replaces_most(const Frame& before, const Frame& after, const Changes& changes) {
    int wanted = after.width() * after.height() / 2;
    if (std::ssize(changes.boxes) * region_side * region_side <= wanted) {
        return false;
    }
    for (const Rect box : changes.boxes) {
        const Rect area = region_at(box.x / region_side, box.y / region_side, after.size());
        wanted -= is_replaced(before, after, area) ? area.width * area.height : 0;
        if (wanted < 0) {
            return true;
        }
    }
    return false;
}

}  // namespace epd
