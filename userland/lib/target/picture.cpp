// SPDX-License-Identifier: MIT
#include "target/picture.hpp"

#include "base/error.hpp"
#include "panel/catalog.hpp"
#include "picture/names.hpp"
#include "picture/tone.hpp"

namespace epd {
namespace {

Rect inside_margin(Size page, Margin margin) {
    const Rect inside{margin.left, margin.top, page.width - margin.left - margin.right,
                      page.height - margin.top - margin.bottom};
    if (is_empty(inside)) {
        throw UsageError(
            fmt::format("the margin leaves nothing of {}x{} pixels", page.width, page.height));
    }
    return inside;
}

Frame dither_at(Rect place, const Image& image, const Palette& inks, const DitherOptions& options,
                DotMemory& memory) {
    DotMemory part{std::move(memory.digests), [&] {
                       const std::optional<Frame> glass = memory.glass();
                       return glass ? std::optional(crop(*glass, place)) : std::nullopt;
                   }};
    Frame frame = dither(image, inks, options, part);
    memory.digests = std::move(part.digests);
    return frame;
}

}  // namespace

Palette chosen_inks(const PictureOptions& options, const Palette& inks) {
    return options.palette.empty() ? inks : load_palette(options.palette, inks);
}

Frame make_frame(const Picture& picture, const PictureOptions& options, Size size,
                 const Palette& inks, DotMemory* memory) {
    const Framing& framing = options.framing;
    const Rotation rotation = rotation_in(framing.turn) + options.mounting;
    const Size page = rotate(size, rotation);
    const Rect inside = inside_margin(page, framing.margin.value_or(Margin{}));
    const Rgb background =
        options.background.value_or(nominal(options.invert ? Ink::Black : Ink::White));
    const Room room{
        .size = {inside.width, inside.height},
        .fit = framing.fit.value_or(Fit::Contain),
        .background = options.invert ? inverted(background) : background,
        .turns_at = framing.turn ? std::nullopt : std::optional(rotate(page, Rotation::Quarter)),
        .turns_to_fit = framing.turn == Turn::Best};
    const auto* pixels = std::get_if<Pixels>(&picture);
    if (pixels != nullptr && pixels->size == page && inside == whole(page) && !options.invert &&
        Tone(options.dither).changes_nothing()) {
        if (auto frame = named_frame(pixels->data, page, pixels->channels, pixels->stride, inks)) {
            if (memory != nullptr) {
                memory->digests = {};
            }
            return orient(*std::move(frame), {rotation, options.mirror});
        }
    }
    auto [image, sideways, was_halftone] =
        pixels != nullptr ? fit_pixels(*pixels, room)
                          : load_picture(std::get<std::filesystem::path>(picture), room);
    if (options.invert) {
        invert(image);
    }
    // The vendors' scripts turn a picture anticlockwise.
    const Rotation own_turn = sideways ? Rotation::ThreeQuarters : Rotation::None;
    const auto [width, height] = rotate(image.size(), own_turn);
    const Rect place = rotate({inside.x + (inside.width - width) / 2,
                               inside.y + (inside.height - height) / 2, width, height},
                              page, rotation);
    image = orient(std::move(image), {own_turn + rotation, options.mirror});
    DitherOptions how = options.dither;
    how.intent = was_halftone && how.intent == Intent::Auto ? Intent::Photo : how.intent;
    Frame dithered =
        memory != nullptr ? dither_at(place, image, inks, how, *memory) : dither(image, inks, how);
    if (dithered.size() == size) {
        return dithered;
    }
    image = {};
    // Padded only now, so that the margins stay as they are whatever the tone.
    Frame frame = flat_frame(size, background, inks, options.dither.method);
    paste(frame, dithered, place.x, place.y);
    return frame;
}

}  // namespace epd
