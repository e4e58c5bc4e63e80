// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "picture/dither.hpp"
#include "picture/survey.hpp"

namespace epd {

/// Uses a DotMemory for one picture.
class DotKeeper {
public:
    /// `survey` is unset if all is photo. `recipe` is a digest of all else that decides the dots.
    DotKeeper(DotMemory& memory, const Image& image, const std::optional<Survey>& survey,
              std::uint64_t recipe);

    /// Copies the glass's dots to those tiles whose pixels are as they were.
    void restore(Frame& frame) const;
    void remember(const Frame& frame);

private:
    std::uint32_t digest_at(int x, int y, const Frame& frame) const;

    DotMemory& memory_;
    /// Of each tile's pixels. Zero if diffusion has no part in it.
    Raster<std::uint64_t> sources_;
};

/// Mixes `bytes` into a digest.
std::uint64_t digest_bytes(std::uint64_t digest, std::span<const std::byte> bytes);

}  // namespace epd
