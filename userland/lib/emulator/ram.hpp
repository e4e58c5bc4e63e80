// SPDX-License-Identifier: MIT
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "base/ranges.hpp"
#include "emulator/archive.hpp"
#include "epd/types.hpp"
#include "picture/raster.hpp"

namespace epd::emulator {

/// The numbers of std::minstd_rand, whose header is slow to compile.
class Noise {
public:
    explicit Noise(std::uint64_t seed = 1) : state_(std::max<std::uint64_t>(seed % modulus, 1)) {}
    std::uint32_t operator()() { return state_ = state_ * std::uint64_t{48271} % modulus; }

private:
    static constexpr std::uint32_t modulus = 2'147'483'647;
    std::uint32_t state_;
};

/// One plane of display RAM, addressed in bytes by rows. It knows which bytes are still noise.
class Ram {
public:
    explicit Ram(Size size) : bytes_(size), written_(size) {}

    bool holds(int x, int y) const {
        return x >= 0 && y >= 0 && x < bytes_.width() && y < bytes_.height();
    }
    std::uint8_t at(int x, int y) const { return bytes_.at(x, y); }
    bool written(int x, int y) const { return written_.at(x, y) != 0; }
    const std::uint8_t* row(int y) const { return bytes_.row(y).data(); }
    /// Whether the bytes from `a` to `b` of a row, in either order, have all been written.
    bool written(int a, int b, int y) const {
        return std::memchr(&written_.at(std::min(a, b), y), 0, std::abs(b - a) + 1) == nullptr;
    }
    Size size() const { return bytes_.size(); }

    void write(int x, int y, std::uint8_t value) {
        bytes_.at(x, y) = value;
        written_.at(x, y) = 1;
    }

    /// Along a row.
    void write(int x, int y, ByteSpan values) {
        ranges::copy(values, &bytes_.at(x, y));
        std::fill_n(&written_.at(x, y), values.size(), 1);
    }

    void lose(Noise& noise) {
        // A prime length, so that the pattern does not line up from row to row.
        std::array<std::uint8_t, 1021> pattern{};
        std::ranges::generate(pattern, [&] { return noise() >> 8; });
        for (auto rest = bytes_.pixels(); !rest.empty();) {
            const std::size_t count = std::min(pattern.size(), rest.size());
            std::copy_n(pattern.begin(), count, rest.begin());
            rest = rest.subspan(count);
        }
        std::fill_n(written_.pixels().data(), written_.pixels().size(), std::uint8_t{0});
    }

    /// Gives `area` to `other`, and with `swap` takes that plane's in return.
    void hand_over(Ram& other, Rect area, bool swap) {
        area = intersect(area, whole(size()));
        for (const auto layer : {&Ram::bytes_, &Ram::written_}) {
            for (int y = area.y; y < bottom(area); ++y) {
                std::uint8_t* ours = &(this->*layer).at(area.x, y);
                std::uint8_t* theirs = &(other.*layer).at(area.x, y);
                if (swap) {
                    std::swap_ranges(ours, ours + area.width, theirs);
                } else {
                    std::copy_n(ours, area.width, theirs);
                }
            }
        }
    }

    void keep(Archive& archive) {
        archive.block(bytes_.pixels());
        archive.block(written_.pixels());
    }

private:
    Raster<std::uint8_t> bytes_;
    Raster<std::uint8_t> written_;
};

}  // namespace epd::emulator
