// SPDX-License-Identifier: MIT
#pragma once

#include "emulator/archive.hpp"
#include "picture/geometry.hpp"

namespace epd::emulator {

/// An IT8951's frame memory, from its image buffer on, at a byte a pixel. It knows which bytes were
/// never loaded.
class FrameMemory {
public:
    /// Nothing says how much the boards have. This holds three of the largest frames.
    static constexpr std::size_t capacity = 8 << 20;

    /// Starts a load of `area` into a frame of `size` at `offset`. `format` is the word that the
    /// chip was given.
    void begin_load(std::size_t offset, Size size, int format, Rect area);
    void load(std::uint16_t word);
    /// Words that the load still lacks. Negative if it has had too many.
    std::int64_t lacking() const { return words_ - taken_; }

    /// Null unless all of those have been loaded.
    const std::uint8_t* find(std::size_t offset, std::size_t count) const;

    void lose();
    void keep(Archive& archive);

private:
    Bytes bytes_;
    Bytes loaded_;

    /// Of the load in progress.
    Rect area_;
    int bits_ = 4;
    bool big_endian_ = false;
    /// Where the first pixel of the frame lies, and the steps to the next column and row.
    std::int64_t origin_ = 0;
    std::int64_t across_ = 1;
    std::int64_t down_ = 0;
    int x_ = 0;
    int y_ = 0;
    std::int64_t words_ = 0;
    std::int64_t taken_ = 0;
};

/// The low bits of a load's format turn it anticlockwise.
Rotation rotation_in_format(int format);

}  // namespace epd::emulator
