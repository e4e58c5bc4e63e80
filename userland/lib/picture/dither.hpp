// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "picture/raster.hpp"

namespace epd {

enum class Dither { Auto, None, Stable, Diffuse, Best };
enum class Intent { Auto, Photo, Graphics };

struct DitherOptions {
    Dither method = Dither::Auto;
    Intent intent = Intent::Auto;
    /// Factors, 0 to 4; 1 changes nothing.
    float saturation = 1;
    float contrast = 1;
    float brightness = 1;
    /// For LocalDither: the kernel's console draws here. Its light gray text is made solid.
    bool console = false;
};

/// Photos are mixed by the method. Text, lines and flat colours are painted, wherever they lie,
/// unless the intent is Photo. A picture of nothing but the palette's nominal colours comes out
/// pixel for pixel, whatever the method and intent.
Frame dither(const Image& image, const Palette& inks, const DitherOptions& options);

/// The same, and the same result, with a chosen build of the inner loops.
struct Kernels;
Frame dither(const Image& image, const Palette& inks, const DitherOptions& options,
             const Kernels& kernels);

/// Lets the unchanged parts of a photo keep their dots from one picture to the next. Error
/// diffusion would otherwise carry any change to the whole of it.
struct DotMemory {
    /// For each tile, a digest of its pixels, the options and its dots. Zero where it was no photo.
    /// One that is stale or foreign matches nothing, and so does no harm.
    std::vector<std::uint32_t> digests;
    /// What the glass has where the picture will lie. It is called only if there are digests.
    std::function<std::optional<Frame>()> glass;
};

/// As dither(), but what has not changed since `memory` was last used keeps its dots.
Frame dither(const Image& image, const Palette& inks, const DitherOptions& options,
             DotMemory& memory);

/// All of one colour.
Frame flat_frame(Size size, Rgb colour, const Palette& inks, Dither method);

class Ditherer;
class Shader;

/// Dithering in which a pixel depends only on its place and its close surroundings, so that any
/// part of a frame can be redone alone. Methods other than None mean Stable here. The names of inks
/// stay those inks whatever the tone.
class LocalDither {
public:
    LocalDither(const Palette& inks, const DitherOptions& options);
    LocalDither(LocalDither&&) noexcept;
    LocalDither& operator=(LocalDither&&) noexcept;
    ~LocalDither();

    /// Brings `frame` up to a change in `area` of `image`, which has its size. Returns the pixels
    /// that it redid, which reach at most 31 beyond.
    Rect apply(const Image& image, Rect area, Frame& frame);

private:
    /// With sixteen grays there is a ditherer only for the console, in black and white.
    std::unique_ptr<Ditherer> ditherer_;
    std::unique_ptr<Shader> shader_;
};

}  // namespace epd
