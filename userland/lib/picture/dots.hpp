// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <optional>

#include "picture/survey.hpp"

namespace epd {

/// Lets the unchanged parts of a photo keep their dots from one picture to the next. Error
/// diffusion would otherwise carry any change to the whole of it.
struct DotMemory {
    /// For each tile, a digest of its pixels, the options and its dots. Zero where it was no photo.
    /// One that is stale or foreign matches nothing, and so does no harm.
    std::vector<std::uint32_t> digests;
    /// What the glass has where the picture will lie. It is called only if there are digests.
    std::function<std::optional<Frame>()> glass;
};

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
