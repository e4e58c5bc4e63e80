// SPDX-License-Identifier: MIT
#include "image/picture_file.hpp"

#include "base/error.hpp"
#include "image/formats.hpp"

namespace epd {
namespace {

Fitted decode(Input input, const std::optional<Room>& room,
              std::int64_t most_pixels = most_picture_pixels) {
    try {
        Fitter fitter(input, room, most_pixels);
        decoder_for(input)(input, fitter);
        return fitter.finish();
    } catch (const std::bad_alloc&) {
        fail("there is not enough memory for {}; scale it down, or save it as a baseline JPEG",
             input.name());
    }
}

}  // namespace

Fitted load_picture(const std::filesystem::path& path, const Room& room) {
    return decode(Input(path), room);
}

Image load_picture(const std::filesystem::path& path) {
    return decode(Input(path), std::nullopt).image;
}

Fitted fit_pixels(const Pixels& pixels, const Room& room) {
    const Input nothing({}, "the picture");
    Fitter fitter(nothing, room, most_picture_pixels);
    fitter.add_all(pixels, {});
    return fitter.finish();
}

Fitted decode_picture(ByteSpan content, const std::string& name, const Room& room,
                      std::int64_t most_pixels) {
    return decode(Input(content, name), room, most_pixels);
}

}  // namespace epd
