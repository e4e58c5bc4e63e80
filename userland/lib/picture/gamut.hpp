// SPDX-License-Identifier: MIT
#pragma once

#include <vector>

#include "picture/dither.hpp"
#include "picture/mixer.hpp"

namespace epd {

/// Nodes along each axis of sRGB, evenly spaced from 0 to 255.
inline constexpr int gamut_side = 17;

/// Each ink's share, out of whole_share.
using Shares = std::array<std::uint16_t, basic_inks>;
inline constexpr int whole_share = 1 << 15;

/// What a table of mixes is for.
struct Purpose {
    Dither method = Dither::Diffuse;
    Intent intent = Intent::Photo;

    bool operator==(const Purpose&) const = default;
};

/// The mix of inks that stands for each node in a photo. Blue varies fastest, red slowest.
std::vector<Shares> map_gamut(const InkSet& inks, Dither method);

/// The XYZ of a colour's mix, from the nodes around it.
Vec3 look_in_gamut(const InkSet& inks, std::span<const Shares> nodes, Rgb colour);

/// The one ink that stands for an sRGB colour when nothing is mixed, as an index into `inks`.
int plain_ink(const InkSet& inks, const Vec3& srgb);

}  // namespace epd
