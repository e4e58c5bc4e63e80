// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>

#include "epd/types.hpp"

namespace epd {

/// Clockwise, in degrees.
enum class Rotation { None = 0, Quarter = 90, Half = 180, ThreeQuarters = 270 };

inline int right(Rect r) {
    return r.x + r.width;
}
inline int bottom(Rect r) {
    return r.y + r.height;
}
inline bool is_empty(Rect r) {
    return r.width <= 0 || r.height <= 0;
}
inline Rect whole(Size size) {
    return {0, 0, size.width, size.height};
}

inline Rect intersect(Rect a, Rect b) {
    const int x = std::max(a.x, b.x);
    const int y = std::max(a.y, b.y);
    const Rect r{x, y, std::min(right(a), right(b)) - x, std::min(bottom(a), bottom(b)) - y};
    return is_empty(r) ? Rect{} : r;
}

/// The smallest rectangle that holds both.
inline Rect unite(Rect a, Rect b) {
    if (is_empty(a) || is_empty(b)) {
        return is_empty(a) ? b : a;
    }
    const int x = std::min(a.x, b.x);
    const int y = std::min(a.y, b.y);
    return {x, y, std::max(right(a), right(b)) - x, std::max(bottom(a), bottom(b)) - y};
}

/// With `by` more on every side.
inline Rect grow(Rect r, int by) {
    return {r.x - by, r.y - by, r.width + 2 * by, r.height + 2 * by};
}

/// Widened to multiples of eight columns.
inline Rect in_whole_bytes(Rect r) {
    const int left = r.x / 8 * 8;
    return {left, r.y, (right(r) + 7) / 8 * 8 - left, r.height};
}

inline bool contains(Rect outer, Rect inner) {
    return unite(outer, inner) == outer;
}

/// Whether `r` has pixels, all within `size`. Safe for any numbers.
inline bool lies_inside(Rect r, Size size) {
    return !is_empty(r) && r.x >= 0 && r.y >= 0 && r.width <= size.width - r.x &&
           r.height <= size.height - r.y;
}

inline Size rotate(Size size, Rotation by) {
    const bool swaps = by == Rotation::Quarter || by == Rotation::ThreeQuarters;
    return swaps ? Size{size.height, size.width} : size;
}

/// Where `r` lands when the picture that holds it, of size `picture`, is turned.
inline Rect rotate(Rect r, Size picture, Rotation by) {
    switch (by) {
    case Rotation::Quarter:
        return {picture.height - bottom(r), r.x, r.height, r.width};
    case Rotation::Half:
        return {picture.width - right(r), picture.height - bottom(r), r.width, r.height};
    case Rotation::ThreeQuarters:
        return {r.y, picture.width - right(r), r.height, r.width};
    case Rotation::None:
        break;
    }
    return r;
}

/// How a picture lies on the glass: flipped left to right if `mirror`, then turned.
struct Orientation {
    Rotation rotation = Rotation::None;
    bool mirror = false;
};

inline Rect orient(Rect r, Size picture, Orientation how) {
    if (how.mirror) {
        r.x = picture.width - right(r);
    }
    return rotate(r, picture, how.rotation);
}

inline Rotation operator+(Rotation a, Rotation b) {
    return static_cast<Rotation>((static_cast<int>(a) + static_cast<int>(b)) % 360);
}

/// What undoes `how`. A flip with a turn is its own inverse.
inline Orientation inverse(Orientation how) {
    const auto back = static_cast<Rotation>((360 - static_cast<int>(how.rotation)) % 360);
    return how.mirror ? how : Orientation{back};
}

}  // namespace epd
