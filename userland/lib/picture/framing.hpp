// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string_view>

#include "picture/geometry.hpp"
#include "picture/ink.hpp"

namespace epd {

enum class Fit { Contain, Cover, Stretch };

inline constexpr std::array<std::string_view, 3> fit_names{"contain", "cover", "stretch"};

/// A turn by so many degrees clockwise, or Best for whichever way makes a picture largest.
enum class Turn { None = 0, Quarter = 90, Half = 180, ThreeQuarters = 270, Best = -2 };

inline constexpr std::array<std::pair<std::string_view, Turn>, 5> turn_names{
    {{"0", Turn::None},
     {"90", Turn::Quarter},
     {"180", Turn::Half},
     {"270", Turn::ThreeQuarters},
     {"auto", Turn::Best}}};

/// The part of a turn that does not depend on the picture.
inline Rotation rotation_in(std::optional<Turn> turn) {
    return !turn || turn == Turn::Best ? Rotation::None : static_cast<Rotation>(*turn);
}

/// Pixels that stay clear on each side.
struct Margin {
    int top = 0;
    int right = 0;
    int bottom = 0;
    int left = 0;
};

inline constexpr int widest_margin = 10'000;

/// One number for all sides, two for top and bottom and for the sides, or four clockwise from the
/// top. Unset for any other count.
inline std::optional<Margin> margin_from(const std::vector<int>& sides) {
    const std::size_t count = sides.size();
    if (count != 1 && count != 2 && count != 4) {
        return std::nullopt;
    }
    return Margin{sides[0], sides[1 % count], sides[2 % count], sides[3 % count]};
}

/// How pictures are laid on a screen. A command's choices go before those of the settings.
struct Framing {
    std::optional<Turn> turn;
    std::optional<Fit> fit;
    std::optional<Margin> margin;

    Framing over(const Framing& defaults) const {
        return {turn ? turn : defaults.turn, fit ? fit : defaults.fit,
                margin ? margin : defaults.margin};
    }
};

}  // namespace epd
