// SPDX-License-Identifier: MIT
#include "picture/colour.hpp"

#include <algorithm>
#include <bit>

#include "base/error.hpp"
#include "base/items.hpp"

namespace epd {
namespace {

/// x^(-1/3), by Newton's method from a guess that divides the exponent by -3.
double inverse_cube_root(double x) {
    constexpr std::uint32_t exponent_bias = 0x54a21d2a;
    const auto bits = std::bit_cast<std::uint32_t>(static_cast<float>(x));
    double root = std::bit_cast<float>(exponent_bias - bits / 3);
    for (int i = 0; i < 2; ++i) {
        root *= 4.0 / 3 - (x * (1.0 / 3) * root) * (root * root);
    }
    return root;
}

double fifth_root(double x) {
    double root = 1;
    for (int i = 0; i < 12; ++i) {
        root = (4 * root + x / (root * root * root * root)) / 5;
    }
    return root;
}

Vec3 seen_light(const Palette& palette, Ink ink) {
    const Swatch* found = find_by(palette, &Swatch::ink, ink);
    if (found == nullptr) {
        fail("the palette has no {}; every palette needs black and white", name_of(ink));
    }
    return linear(found->seen);
}

}  // namespace

double linear(double srgb) {
    const double v = srgb / 255;
    if (v <= 0.04045) {
        return v / 12.92;
    }
    const double base = (v + 0.055) / 1.055;
    return base * base * fifth_root(base * base);
}

const std::array<double, 256>& linear_levels() {
    static const auto levels = [] {
        std::array<double, 256> made{};
        for (int level = 0; level < 256; ++level) {
            made[level] = linear(level);
        }
        return made;
    }();
    return levels;
}

Vec3 linear(Rgb colour) {
    const auto& levels = linear_levels();
    return {levels[colour.r], levels[colour.g], levels[colour.b]};
}

LabPoint to_lab(const Vec3& xyz) {
    constexpr double toe = 216.0 / 24389;
    constexpr double toe_slope = 841.0 / 108;
    Vec3 f;
    Vec3 slope;
    for (int i = 0; i < 3; ++i) {
        if (xyz[i] > toe) {
            const double root = inverse_cube_root(xyz[i]);
            f[i] = xyz[i] * root * root;
            slope[i] = root * root * (1.0 / 3);
        } else {
            f[i] = xyz[i] * toe_slope + 4.0 / 29;
            slope[i] = toe_slope;
        }
    }
    return {{116 * f[1] - 16, 500 * (f[0] - f[1]), 200 * (f[1] - f[2])}, slope};
}

InkSet::InkSet(const Palette& palette)
    : black_(seen_light(palette, Ink::Black)), white_(seen_light(palette, Ink::White)) {
    if (luminance(white_) <= luminance(black_)) {
        fail("the palette's white is no lighter than its black; check the seen colours");
    }
    const Vec3 white = relative_xyz(white_);
    per_white_ = {1 / white[0], 1 / white[1], 1 / white[2]};
    for (const Swatch& swatch : palette) {
        if (index_of(swatch.ink) >= 0) {
            fail("the palette has {} twice", name_of(swatch.ink));
        }
        const Vec3 xyz = relative_xyz(linear(swatch.seen));
        members_.push_back({swatch.ink, xyz, to_lab(xyz).lab});
        has_colour_ = has_colour_ || !is_neutral(swatch.ink);
    }
    std::ranges::sort(members_, {}, [](const Member& m) { return std::pair(m.xyz[1], m.ink); });
}

int InkSet::index_of(Ink ink) const {
    const Member* found = find_by(members_, &Member::ink, ink);
    return found == nullptr ? -1 : static_cast<int>(found - members_.data());
}

Vec3 InkSet::on_glass(const Vec3& light) const {
    return relative_xyz(black_ + (white_ - black_) * light);
}

Vec3 InkSet::look_of(const Mix& mix) const {
    Vec3 xyz{};
    for (int i = 0; i < size(); ++i) {
        xyz = xyz + mix[i] * members_[i].xyz;
    }
    return xyz;
}

Vec3 InkSet::relative_xyz(const Vec3& light) const {
    return per_white_ * Vec3{dot(light, {0.4124, 0.3576, 0.1805}), luminance(light),
                             dot(light, {0.0193, 0.1192, 0.9505})};
}

}  // namespace epd
