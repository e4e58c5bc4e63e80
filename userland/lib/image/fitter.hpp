// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "image/picture_file.hpp"
#include "image/profile.hpp"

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
    /// Without a size, the picture keeps its own.
    Fitter(const Input& input, std::optional<Size> size, Fit fit, std::int64_t most_pixels)
        : input_(input), size_(size), fit_(fit), most_pixels_(most_pixels) {}

    /// Fails if the size is empty or past the limits.
    Size checked_size(std::int64_t width, std::int64_t height) const;
    /// For what cannot be streamed: fails, before the kernel would kill, if memory is short.
    void require_memory(std::uint64_t bytes, std::string_view reason) const;

    /// Returns the reduction to decode with. The size of the rows is divided by it, rounding up.
    int begin(Header header);
    /// May overwrite the row's pixels.
    void add(const Row& row);
    Image finish();

private:
    const Input& input_;
    std::optional<Size> size_;
    Fit fit_;
    std::int64_t most_pixels_;
    Header header_;
    std::optional<Scaler> scaler_;
};

inline int divide_up(int value, int divisor) {
    return (value + divisor - 1) / divisor;
}

}  // namespace epd
