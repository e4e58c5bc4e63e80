// SPDX-License-Identifier: MIT
#include "picture/dots.hpp"

#include <algorithm>
#include <bit>
#include <cstring>

namespace epd {
namespace {

template <typename Pixel>
std::uint64_t digest_tile(std::uint64_t digest, const Raster<Pixel>& raster, int column, int row) {
    const Rect area = pixels_of({column, row, 1, 1}, raster.size());
    for (int y = area.y; y < bottom(area); ++y) {
        digest = digest_bytes(digest, std::as_bytes(raster.row(y).subspan(area.x, area.width)));
    }
    return digest;
}

}  // namespace

std::uint64_t digest_bytes(std::uint64_t digest, std::span<const std::byte> bytes) {
    for (std::size_t at = 0; at < bytes.size(); at += sizeof digest) {
        std::uint64_t word = 0;
        if (bytes.size() - at >= sizeof word) {
            std::memcpy(&word, &bytes[at], sizeof word);
        } else {
            std::memcpy(&word, &bytes[at], bytes.size() - at);
        }
        digest = (std::rotl(digest, 29) ^ word) * 0x9E3779B97F4A7C15;
    }
    return digest;
}

DotKeeper::DotKeeper(DotMemory& memory, const Image& image, const std::optional<Survey>& survey,
                     std::uint64_t recipe)
    : memory_(memory) {
    const Rect tiles = tiles_over(whole(image.size()));
    sources_ = Raster<std::uint64_t>({tiles.width, tiles.height});
    for (int y = 0; y < tiles.height; ++y) {
        for (int x = 0; x < tiles.width; ++x) {
            if (!survey || survey->is_photo(x, y) || !survey->is_inland(x, y)) {
                sources_.at(x, y) = digest_tile(recipe, image, x, y);
            }
        }
    }
}

std::uint32_t DotKeeper::digest_at(int x, int y, const Frame& frame) const {
    const std::uint64_t source = sources_.at(x, y);
    return source == 0 ? 0 : static_cast<std::uint32_t>(digest_tile(source, frame, x, y) >> 32);
}

void DotKeeper::restore(Frame& frame) const {
    const std::optional<Frame> glass =
        memory_.digests.size() == sources_.pixels().size() ? memory_.glass() : std::nullopt;
    for (int row = 0; glass && row < sources_.height(); ++row) {
        for (int column = 0; column < sources_.width(); ++column) {
            const std::uint32_t known = memory_.digests[row * sources_.width() + column];
            if (known == 0 || known != digest_at(column, row, *glass)) {
                continue;
            }
            const Rect area = pixels_of({column, row, 1, 1}, frame.size());
            for (int y = area.y; y < bottom(area); ++y) {
                std::copy_n(&glass->at(area.x, y), area.width, &frame.at(area.x, y));
            }
        }
    }
}

void DotKeeper::remember(const Frame& frame) {
    memory_.digests.clear();
    for (int y = 0; y < sources_.height(); ++y) {
        for (int x = 0; x < sources_.width(); ++x) {
            memory_.digests.push_back(digest_at(x, y, frame));
        }
    }
}

}  // namespace epd
