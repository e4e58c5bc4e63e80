// SPDX-License-Identifier: MIT
#include "target/picture.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "panel/catalog.hpp"
#include "picture/names.hpp"
#include "picture/shades.hpp"
#include "picture/tone.hpp"
#include "target/signals.hpp"

namespace epd {
namespace {

Rect inside_margin(Size page, Margin margin) {
    const Rect inside{margin.left, margin.top, page.width - margin.left - margin.right,
                      page.height - margin.top - margin.bottom};
    if (is_empty(inside)) {
        throw UsageError(
            formatted("the margin leaves nothing of {}x{} pixels", page.width, page.height));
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

Fitted fit(const Picture& picture, const Room& room) {
    try {
        const auto* pixels = std::get_if<Pixels>(&picture);
        return pixels != nullptr ? fit_pixels(*pixels, room)
                                 : load_picture(std::get<std::filesystem::path>(picture), room);
    } catch (const Error& error) {
        throw PictureError(error.what());
    }
}

Ink ink_for(const Text& text, Rgb background, const Palette& inks) {
    if (!text.ink) {
        constexpr int half_of_white = 255 * 5;
        const int lightness = 3 * background.r + 6 * background.g + background.b;
        return lightness < half_of_white ? Ink::White : Ink::Black;
    }
    const auto exact = std::ranges::find(inks, *text.ink, [](Swatch s) { return nominal(s.ink); });
    std::optional<Ink> ink = exact != inks.end() ? std::optional(exact->ink) : std::nullopt;
    if (!ink && !is_shades(inks)) {
        ink = InkNames(inks).find(*text.ink);
    }
    if (!ink) {
        std::vector<std::string> names;
        for (const Swatch& swatch : inks) {
            names.emplace_back(name_of(swatch.ink));
        }
        throw UsageError(formatted("the glass lacks that ink; it has {}", join(names, " and ")));
    }
    if (*text.ink == background) {
        throw UsageError("the ink is the background's colour, so nothing would show");
    }
    return *ink;
}

/// On a `page` of the background, as the reader sees it.
void write_text(const Text& text, Ink ink, Rect inside, bool may_turn, Frame& page) {
    const Rotation turn =
        may_turn && inside.height > inside.width ? Rotation::ThreeQuarters : Rotation::None;
    // Pango starts threads, which must not take a signal in the middle of a later refresh.
    const HeldSignals held;
    Stencil stencil =
        cut_stencil(text.words, text.style, rotate(Size{inside.width, inside.height}, turn));
    const Raster<std::uint8_t> marks = orient(std::move(stencil.marks), {turn});
    for (int y = 0; y < inside.height; ++y) {
        std::ranges::transform(
            marks.row(y), page.row(inside.y + y).subspan(inside.x),
            &page.at(inside.x, inside.y + y),
            [ink](std::uint8_t mark, Ink ground) { return mark != 0 ? ink : ground; });
    }
    if (!stencil.note.empty()) {
        text.warn(stencil.note);
    }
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
    if (const auto* text = std::get_if<Text>(&picture)) {
        Frame frame = flat_frame(page, background, inks, options.dither.method);
        write_text(*text, ink_for(*text, background, inks), inside, framing.turn == Turn::Best,
                   frame);
        if (memory != nullptr) {
            memory->digests = {};
        }
        return orient(std::move(frame), {rotation, options.mirror});
    }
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
    auto [image, sideways, was_halftone] = fit(picture, room);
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
