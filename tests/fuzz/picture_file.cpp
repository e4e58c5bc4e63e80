// SPDX-License-Identifier: MIT
#include "image/picture_file.hpp"

#include <cstdlib>

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    constexpr epd::Size panel{40, 24};
    // A few bytes can describe a huge blank picture, which is sound but slow.
    constexpr int most_pixels = 100'000;
    const auto fit = static_cast<epd::Fit>(size % 3);
    try {
        const epd::Image image =
            epd::decode_picture({data, size}, "picture", {panel, fit}, most_pixels).image;
        const bool fits = image.width() <= panel.width && image.height() <= panel.height;
        if (!fits || image.pixels().empty() ||
            (fit != epd::Fit::Contain && image.size() != panel)) {
            std::abort();
        }
    } catch (const epd::Error&) {
        return 0;
    }
    return 0;
}
