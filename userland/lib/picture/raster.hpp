// SPDX-License-Identifier: MIT
#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <type_traits>
#include <vector>

#include "base/heap.hpp"
#include "picture/geometry.hpp"
#include "picture/ink.hpp"

namespace epd {

/// Rows of pixels with no padding, top left first.
template <typename Pixel>
class Raster {
public:
    Raster() = default;
    explicit Raster(Size size);
    Raster(Size size, Pixel fill);

    Size size() const { return size_; }
    int width() const { return size_.width; }
    int height() const { return size_.height; }

    Pixel& at(int x, int y) { return pixels_[index(x, y)]; }
    const Pixel& at(int x, int y) const { return pixels_[index(x, y)]; }
    std::span<Pixel> row(int y) { return pixels().subspan(index(0, y), size_.width); }
    std::span<const Pixel> row(int y) const { return pixels().subspan(index(0, y), size_.width); }
    std::span<Pixel> pixels() { return {pixels_.data(), pixels_.size()}; }
    std::span<const Pixel> pixels() const { return {pixels_.data(), pixels_.size()}; }

    void fill(Rect area, Pixel value) {
        area = intersect(area, whole(size_));
        for (int y = area.y; y < bottom(area); ++y) {
            std::fill_n(&at(area.x, y), area.width, value);
        }
    }

    bool operator==(const Raster& other) const {
        // The library compares enumerations one by one, which is ten times slower.
        static_assert(std::has_unique_object_representations_v<Pixel>);
        return size_ == other.size_ &&
               (pixels_.empty() ||
                std::memcmp(pixels_.data(), other.pixels_.data(), pixels().size_bytes()) == 0);
    }

private:
    std::size_t reserve() {
        const std::size_t count = index(0, size_.height);
        pixels_.reserve(count);
        fetch_pages(pixels_.data(), count * sizeof(Pixel));
        return count;
    }
    std::size_t index(int x, int y) const { return static_cast<std::size_t>(y) * size_.width + x; }

    Size size_;
    std::vector<Pixel> pixels_;
};

template <typename Pixel>
Raster<Pixel>::Raster(Size size) : size_(size) {
    pixels_.resize(reserve());
}

template <typename Pixel>
Raster<Pixel>::Raster(Size size, Pixel fill) : size_(size) {
    pixels_.resize(reserve(), fill);
}

using Image = Raster<Rgb>;
using Frame = Raster<Ink>;

/// Copies all of `part` into `onto`, with its top left corner at `x`, `y`. It must fit.
template <typename Pixel>
void paste(Raster<Pixel>& onto, const Raster<Pixel>& part, int x, int y) {
    for (int row = 0; row < part.height(); ++row) {
        std::copy_n(part.row(row).begin(), part.width(), onto.row(y + row).begin() + x);
    }
}

/// `area` must lie inside.
template <typename Pixel>
Raster<Pixel> crop(const Raster<Pixel>& source, Rect area) {
    Raster<Pixel> part({area.width, area.height});
    for (int row = 0; row < area.height; ++row) {
        std::copy_n(source.row(area.y + row).begin() + area.x, area.width, part.row(row).begin());
    }
    return part;
}

template <typename Pixel>
Raster<Pixel> orient(Raster<Pixel> source, Orientation how) {
    if (how.rotation == Rotation::None && !how.mirror) {
        return source;
    }
    Raster<Pixel> result(rotate(source.size(), how.rotation));
    for (int y = 0; y < source.height(); ++y) {
        for (int x = 0; x < source.width(); ++x) {
            const Rect to = orient({x, y, 1, 1}, source.size(), how);
            result.at(to.x, to.y) = source.at(x, y);
        }
    }
    return result;
}

// Made once, in a unit that is compiled for speed.
extern template Raster<Rgb>::Raster(Size);
extern template Raster<Rgb>::Raster(Size, Rgb);
extern template Raster<Ink>::Raster(Size);
extern template Raster<Ink>::Raster(Size, Ink);
extern template Raster<std::uint8_t>::Raster(Size);
extern template Raster<std::uint8_t>::Raster(Size, std::uint8_t);
extern template Image orient(Image, Orientation);
extern template Frame orient(Frame, Orientation);

}  // namespace epd
