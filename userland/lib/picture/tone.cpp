// SPDX-License-Identifier: MIT
#include "picture/tone.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "base/ranges.hpp"

namespace epd {
namespace {

constexpr int one = 256;

void check_factor(std::string_view name, float factor) {
    if (std::isnan(factor) || factor < 0 || factor > 4) {
        fail("{} is {}; give a factor from 0 to 4, where 1 changes nothing", name, factor);
    }
}

/// Stops where a channel would clip, because clipping would turn the hue.
Rgb saturate(Rgb colour, int factor) {
    const int gray = (54 * colour.r + 183 * colour.g + 19 * colour.b + one / 2) / one;
    const auto [low, high] = std::minmax({colour.r, colour.g, colour.b});
    if ((high - gray) * factor > (255 - gray) * one) {
        factor = (255 - gray) * one / (high - gray);
    }
    if ((gray - low) * factor > gray * one) {
        factor = gray * one / (gray - low);
    }
    const auto scaled = [&](int value) {
        return static_cast<std::uint8_t>((gray * one + (value - gray) * factor + one / 2) / one);
    };
    return {scaled(colour.r), scaled(colour.g), scaled(colour.b)};
}

}  // namespace

Rgb inverted(Rgb colour) {
    const auto [low, high] = std::minmax({colour.r, colour.g, colour.b});
    const auto moved = [by = 255 - low - high](int value) {
        return static_cast<std::uint8_t>(value + by);
    };
    return {moved(colour.r), moved(colour.g), moved(colour.b)};
}

void invert(Image& image) {
    ranges::transform(image.pixels(), image.pixels().begin(), inverted);
}

Tone::Tone(const DitherOptions& options, Chroma chroma)
    : neutral_(options.saturation == 1 && options.contrast == 1 && options.brightness == 1),
      chroma_(std::move(chroma)) {
    check_factor("saturation", options.saturation);
    check_factor("contrast", options.contrast);
    check_factor("brightness", options.brightness);
    saturation_ = static_cast<int>(std::lround(options.saturation * one));
    for (int value = 0; value < 256; ++value) {
        const double toned = ((value - 127.5) * options.contrast + 127.5) * options.brightness;
        curve_[value] = static_cast<std::uint8_t>(std::lround(std::clamp(toned, 0.0, 255.0)));
    }
}

Rgb Tone::toned(Rgb colour, int factor) const {
    colour = saturate(colour, factor);
    return {curve_[colour.r], curve_[colour.g], curve_[colour.b]};
}

/// Walks from no change towards the saturation that was asked for, and takes the place that is
/// furthest that way in chroma. A longer walk can then only get further.
int Tone::search_factor(Rgb colour) const {
    constexpr int stride = one / 8;
    const int way = saturation_ > one ? 1 : -1;
    int best = one;
    double furthest = way * chroma_(toned(colour, one));
    for (int factor = one; factor != saturation_;) {
        factor += way * std::min(stride, std::abs(saturation_ - factor));
        if (const double chroma = way * chroma_(toned(colour, factor)); chroma >= furthest) {
            furthest = chroma;
            best = factor;
        }
    }
    return best;
}

Rgb Tone::apply(Rgb colour) {
    if (!chroma_ || saturation_ == one || saturation_ == 0) {
        return toned(colour, saturation_);
    }
    // Colours this close share a search, or a photo would need one for every pixel.
    const auto rounded = [](int value) {
        return static_cast<std::uint8_t>((value & 0xFC) | value >> 6);
    };
    const Rgb key{rounded(colour.r), rounded(colour.g), rounded(colour.b)};
    stops_.resize(1 << 15);
    Stop& stop = stops_[(key.r >> 2 & 31) << 10 | (key.g >> 2 & 31) << 5 | (key.b >> 2 & 31)];
    if (stop.factor < 0 || stop.colour != key) {
        stop = {key, static_cast<std::int16_t>(search_factor(key))};
    }
    return toned(colour, stop.factor);
}

}  // namespace epd
