// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "image/picture_file.hpp"
#include "image/profile.hpp"
#include "image/two_tone.hpp"

namespace epd {

/// What a file says about its picture before the pixels.
struct Header {
    Size size;
    Orientation orientation;
    Encoding encoding;
    bool has_alpha = false;
    /// The largest power of two by which the decoder can reduce the picture as it goes.
    int most_reduction = 1;
};

/// Takes the rows of a decoder, and makes of them an upright sRGB picture of the wanted size.
class Fitter {
public:
    /// Without a room, the picture keeps its own.
    Fitter(const Input& input, const std::optional<Room>& room, std::int64_t most_pixels)
        : input_(input), room_(room), most_pixels_(most_pixels) {}

    /// Fails if the size is empty or past the limits.
    Size checked_size(std::int64_t width, std::int64_t height) const;
    /// For what cannot be streamed: fails, before the kernel would kill, if memory is short.
    void require_memory(std::uint64_t bytes, std::string_view reason) const;

    /// Returns the reduction to decode with. The size of the rows is divided by it, rounding up.
    int begin(Header header);
    /// May overwrite the row's pixels.
    void add(const Row& row);
    /// begin() and add() for pixels that are all at hand.
    void add_all(const Pixels& pixels, Encoding encoding, Orientation orientation = {});

    /// For a drawing of this size, which can be made at any: the part of it to draw, across and
    /// down, and on how many pixels. Those then go to add_all().
    std::array<Axis, 2> plan_drawing(double width, double height);
    Rgb background() const { return room_ ? room_->background : nominal(Ink::White); }

    Fitted finish();

private:
    Size room_for(double width, double height);
    std::array<Axis, 2> axes_for(double width, double height, Size room) const;

    const Input& input_;
    std::optional<Room> room_;
    std::int64_t most_pixels_;
    Header header_;
    std::optional<Scaler> scaler_;
    std::optional<TwoTone> two_tone_;
    bool sideways_ = false;
    bool drawn_to_fit_ = false;
};

inline int divide_up(int value, int divisor) {
    return (value + divisor - 1) / divisor;
}

}  // namespace epd
