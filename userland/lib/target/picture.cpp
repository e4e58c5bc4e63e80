// SPDX-License-Identifier: MIT
#include "target/picture.hpp"

#include "panel/catalog.hpp"

namespace epd {

Palette chosen_inks(const PictureOptions& options, const Palette& inks) {
    return options.palette.empty() ? inks : load_palette(options.palette, inks);
}

Frame make_frame(const Picture& picture, const PictureOptions& options, Size size,
                 const Palette& inks) {
    const Size page = rotate(size, options.orientation.rotation);
    const auto* pixels = std::get_if<Pixels>(&picture);
    Image upright = pixels != nullptr
                        ? fit_pixels(*pixels, page, options.fit)
                        : load_picture(std::get<std::filesystem::path>(picture), page, options.fit);
    const Rect centred{(page.width - upright.width()) / 2, (page.height - upright.height()) / 2,
                       upright.width(), upright.height()};
    const Rect place = orient(centred, page, options.orientation);
    Frame dithered = dither(orient(std::move(upright), options.orientation), inks, options.dither);
    if (dithered.size() == size) {
        return dithered;
    }
    // Padded only now, so that the margins stay white whatever the tone.
    Frame frame(size, Ink::White);
    paste(frame, dithered, place.x, place.y);
    return frame;
}

}  // namespace epd
