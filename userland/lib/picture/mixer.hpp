// SPDX-License-Identifier: MIT
#pragma once

#include "picture/colour.hpp"

namespace epd {

/// One number for each member of an InkSet.
using PerInk = std::array<double, basic_inks>;

/// A colour to come close to, and what it costs to miss.
struct Aim {
    Vec3 lab{};
    /// The cost of a mix is the sum of the squares of these rows times its error in CIELAB...
    std::array<Vec3, 3> metric{};
    /// ...plus each ink's share times its price.
    PerInk price{};
};

/// The shares of the inks, mixed in linear light, that cost least. They add up to 1, as must
/// `guess`; the answer for a similar aim is a good one.
PerInk best_mix(const InkSet& inks, const Aim& aim, PerInk guess);

}  // namespace epd
