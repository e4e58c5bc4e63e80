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

Image decode_picture(Bytes content, const std::string& name, Size size, Fit fit,
                     std::int64_t most_pixels) {
    return decode(Input(content, name), size, fit, most_pixels);
}

}  // namespace epd
