// SPDX-License-Identifier: MIT
#pragma once

// Colour arithmetic from +, -, *, / and sqrt alone. IEEE 754 fixes their results, unlike those of
// pow and cbrt, so every machine makes the same tables and hence the same frames.

#include <array>
#include <cmath>

#include "picture/ink.hpp"

namespace epd {

using Vec3 = std::array<double, 3>;

inline Vec3 operator+(const Vec3& a, const Vec3& b) {
    return {a[0] + b[0], a[1] + b[1], a[2] + b[2]};
}
inline Vec3 operator-(const Vec3& a, const Vec3& b) {
    return {a[0] - b[0], a[1] - b[1], a[2] - b[2]};
}
inline Vec3 operator*(double k, const Vec3& a) {
    return {k * a[0], k * a[1], k * a[2]};
}
inline Vec3 operator*(const Vec3& a, const Vec3& b) {
    return {a[0] * b[0], a[1] * b[1], a[2] * b[2]};
}
inline double dot(const Vec3& a, const Vec3& b) {
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Vec3 channels(Rgb colour) {
    return {1.0 * colour.r, 1.0 * colour.g, 1.0 * colour.b};
}

/// An sRGB value, 0 to 255, as light, 0 to 1.
double linear(double srgb);
Vec3 linear(Rgb colour);

/// As linear(), from a table.
const std::array<double, 256>& linear_levels();

inline double luminance(const Vec3& light) {
    return dot(light, {0.2126, 0.7152, 0.0722});
}

/// CIELAB at a point, and the slopes there of its three compressed coordinates.
struct LabPoint {
    Vec3 lab;
    Vec3 slope;

    /// The change in L*, a* and b* for a small step in XYZ.
    Vec3 change(const Vec3& step) const {
        const Vec3 f = slope * step;
        return {116 * f[1], 500 * (f[0] - f[1]), 200 * (f[1] - f[2])};
    }
};

/// `xyz` is relative to white.
LabPoint to_lab(const Vec3& xyz);

inline double chroma_of(const Vec3& lab) {
    return std::sqrt(lab[1] * lab[1] + lab[2] * lab[2]);
}

/// Each ink's share of an area, in the order of an InkSet. They add up to 1.
using Mix = std::array<float, basic_inks>;

inline bool is_neutral(Ink ink) {
    return nominal(ink).r == nominal(ink).g && nominal(ink).g == nominal(ink).b;
}

inline bool is_gray(Ink ink) {
    return ink == Ink::DarkGray || ink == Ink::LightGray;
}

/// The level by which the vendors' sample pictures name one of the two grays.
inline std::uint8_t vendors_gray(Ink ink) {
    return ink == Ink::DarkGray ? 0x80 : 0xC0;
}

/// A palette as seen by an eye that has adapted to its white.
class InkSet {
public:
    struct Member {
        Ink ink;
        Vec3 xyz;
        Vec3 lab;
    };

    /// Fails unless the palette has black, a lighter white, and no ink twice.
    explicit InkSet(const Palette& palette);

    /// Darkest first.
    const Member& operator[](int index) const { return members_[index]; }
    int size() const { return static_cast<int>(members_.size()); }
    /// -1 if the palette lacks the ink.
    int index_of(Ink ink) const;
    bool has_colour() const { return has_colour_; }
    /// Without blue, nothing cancels the warm inks, and they would tint a gray.
    bool mixes_grays_from_colours() const { return index_of(Ink::Blue) >= 0; }

    /// The XYZ of a picture's linear RGB, once its black and white are the panel's.
    Vec3 on_glass(const Vec3& light) const;

    /// The XYZ of a mix, seen from afar.
    Vec3 look_of(const Mix& mix) const;

private:
    Vec3 relative_xyz(const Vec3& light) const;

    Vec3 black_{};
    Vec3 white_{};
    Vec3 per_white_{1, 1, 1};
    std::vector<Member> members_;
    bool has_colour_ = false;
};

}  // namespace epd
