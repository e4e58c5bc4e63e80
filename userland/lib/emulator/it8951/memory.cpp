// SPDX-License-Identifier: MIT
#include "emulator/it8951/memory.hpp"

#include <array>
#include <cstring>

namespace epd::emulator {

Rotation rotation_in_format(int format) {
    return static_cast<Rotation>((360 - 90 * (format & 3)) % 360);
}

void FrameMemory::begin_load(std::size_t offset, Size size, int format, Rect area) {
    // Three bits a pixel take up four.
    bits_ = std::array{2, 4, 4, 8}[format >> 4 & 3];
    big_endian_ = (format >> 8 & 1) != 0;
    const Rotation turn = rotation_in_format(format);
    const auto place_of = [&](int x, int y) {
        const Rect to = rotate({x, y, 1, 1}, rotate(size, turn), turn);
        return static_cast<std::int64_t>(offset) + std::int64_t{to.y} * size.width + to.x;
    };
    origin_ = place_of(0, 0);
    across_ = place_of(1, 0) - origin_;
    down_ = place_of(0, 1) - origin_;

    // Each row is whole words, counted from the frame's edge.
    const int per_word = 16 / bits_;
    area_ = area;
    x_ = area.x / per_word * per_word;
    y_ = area.y;
    words_ = std::int64_t{(right(area) - x_ + per_word - 1) / per_word} * area.height;
    taken_ = 0;
    const std::size_t end = offset + static_cast<std::size_t>(size.width) * size.height;
    bytes_.resize(std::max(bytes_.size(), end));
    loaded_.resize(bytes_.size());
}

void FrameMemory::load(std::uint16_t word) {
    if (++taken_ > words_) {
        return;
    }
    const std::int64_t row = origin_ + y_ * down_;
    for (int used = 0; used < 16; used += bits_, ++x_) {
        if (x_ >= area_.x && x_ < right(area_)) {
            const int shift = big_endian_ ? 16 - bits_ - used : used;
            bytes_[row + x_ * across_] = static_cast<std::uint8_t>(word >> shift << (8 - bits_));
            loaded_[row + x_ * across_] = 1;
        }
    }
    if (x_ >= right(area_)) {
        x_ = area_.x - area_.x % (16 / bits_);
        ++y_;
    }
}

const std::uint8_t* FrameMemory::find(std::size_t offset, std::size_t count) const {
    const bool whole = count > 0 && offset + count <= loaded_.size() &&
                       std::memchr(&loaded_[offset], 0, count) == nullptr;
    return whole ? &bytes_[offset] : nullptr;
}

void FrameMemory::lose() {
    bytes_.clear();
    loaded_.clear();
    words_ = taken_ = 0;
}

void FrameMemory::keep(Archive& archive) {
    archive.sized(bytes_, capacity);
    loaded_.resize(bytes_.size());
    archive.block(loaded_);
}

}  // namespace epd::emulator
