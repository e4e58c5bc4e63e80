// SPDX-License-Identifier: MIT
#include "image/picture_file.hpp"

#include "base/error.hpp"
#include "image/formats.hpp"

namespace epd {
namespace {

Image decode(Input input, std::optional<Size> size, Fit fit,
             std::int64_t most_pixels = most_picture_pixels) {
    try {
        Fitter fitter(input, size, fit, most_pixels);
        decoder_for(input)(input, fitter);
        return fitter.finish();
    } catch (const std::bad_alloc&) {
        fail("there is not enough memory for {}; scale it down, or save it as a baseline JPEG",
             input.name());
    }
}

}  // namespace

Image load_picture(const std::filesystem::path& path, Size size, Fit fit) {
    return decode(Input(path), size, fit);
}

Image load_picture(const std::filesystem::path& path) {
    return decode(Input(path), std::nullopt, Fit::Stretch);
}

Image fit_pixels(const Pixels& pixels, Size size, Fit fit) {
    const Input nothing({}, "the picture");
    Fitter fitter(nothing, size, fit, most_picture_pixels);
    fitter.begin({.size = pixels.size, .has_alpha = pixels.channels == 4});
    std::vector<Pixel> row(pixels.size.width);
    const int green = pixels.channels == 1 ? 0 : 1;
    for (int y = 0; y < pixels.size.height; ++y) {
        const std::uint8_t* from = pixels.data + y * pixels.stride;
        for (Pixel& pixel : row) {
            pixel = {from[0], from[green], from[2 * green],
                     pixels.channels == 4 ? from[3] : std::uint8_t{255}};
            from += pixels.channels;
        }
        fitter.add({row, y});
    }
    return fitter.finish();
}

Image decode_picture(ByteSpan content, const std::string& name, Size size, Fit fit,
                     std::int64_t most_pixels) {
    return decode(Input(content, name), size, fit, most_pixels);
}

}  // namespace epd
