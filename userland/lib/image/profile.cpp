// SPDX-License-Identifier: MIT
#include "image/profile.hpp"

#include <lcms2.h>

#include <algorithm>
#include <memory>

#include "base/ranges.hpp"

namespace epd {
namespace {

using Profile = std::unique_ptr<void, decltype(&cmsCloseProfile)>;
using Transform = std::unique_ptr<void, decltype(&cmsDeleteTransform)>;

Profile described_profile(const Encoding& encoding) {
    constexpr std::array srgb_primaries{0.64, 0.33, 0.30, 0.60, 0.15, 0.06, 0.3127, 0.3290};
    constexpr std::array srgb_curve{2.4, 1 / 1.055, 0.055 / 1.055, 1 / 12.92, 0.04045};
    constexpr int with_linear_toe = 4;
    const auto xy = encoding.primaries.value_or(srgb_primaries);
    const cmsCIExyYTRIPLE primaries{{xy[0], xy[1], 1}, {xy[2], xy[3], 1}, {xy[4], xy[5], 1}};
    const cmsCIExyY white{xy[6], xy[7], 1};
    const std::unique_ptr<cmsToneCurve, decltype(&cmsFreeToneCurve)> curve(
        encoding.gamma > 0
            ? cmsBuildGamma(nullptr, encoding.gamma)
            : cmsBuildParametricToneCurve(nullptr, with_linear_toe, srgb_curve.data()),
        cmsFreeToneCurve);
    const std::array curves{curve.get(), curve.get(), curve.get()};
    return {curve ? cmsCreateRGBProfile(&white, &primaries, curves.data()) : nullptr,
            cmsCloseProfile};
}

Profile open_profile(const Encoding& encoding) {
    if (!encoding.profile.empty()) {
        return {cmsOpenProfileFromMem(encoding.profile.data(), encoding.profile.size()),
                cmsCloseProfile};
    }
    return encoding.gamma > 0 || encoding.primaries ? described_profile(encoding)
                                                    : Profile(nullptr, cmsCloseProfile);
}

Transform make_transform(const Profile& from, bool cmyk, cmsUInt32Number flags) {
    const bool gray = cmsGetColorSpace(from.get()) == cmsSigGrayData;
    const cmsUInt32Number format = cmyk   ? TYPE_CMYK_8
                                   : gray ? TYPE_GRAY_8 | EXTRA_SH(2)
                                          : TYPE_RGB_8;
    const Profile srgb(cmsCreate_sRGBProfile(), cmsCloseProfile);
    return {
        cmsCreateTransform(from.get(), format, srgb.get(), TYPE_RGB_8, INTENT_RELATIVE_COLORIMETRIC,
                           flags | cmsFLAGS_BLACKPOINTCOMPENSATION),
        cmsDeleteTransform};
}

/// Most embedded profiles are sRGB under some name. Applying one would only add rounding errors.
bool is_srgb(const Profile& profile) {
    const Transform transform = make_transform(profile, false, cmsFLAGS_NOOPTIMIZE);
    const auto kept = [&](Pixel probe) {
        Pixel result{};
        cmsDoTransform(transform.get(), probe.data(), result.data(), 1);
        return std::ranges::equal(probe, result, [](int a, int b) { return std::abs(a - b) <= 1; });
    };
    constexpr std::array<Pixel, 6> probes{
        {{16, 16, 16}, {64, 64, 64}, {160, 160, 160}, {220, 70, 60}, {80, 220, 70}, {60, 70, 220}}};
    return transform && ranges::all_of(probes, kept);
}

/// Such a picture names its inks, whatever profile the program that saved it has added.
bool is_all_nominal(const Image& image) {
    return ranges::all_of(image.pixels(), [](Rgb colour) {
        for (std::size_t ink = 0; ink < ink_count; ++ink) {
            if (colour == nominal(static_cast<Ink>(ink))) {
                return true;
            }
        }
        return false;
    });
}

Rgb plain_cmyk(Pixel pixel) {
    const auto left = [&](int ink) {
        return static_cast<std::uint8_t>(((255 - ink) * (255 - pixel[3]) + 127) / 255);
    };
    return {left(pixel[0]), left(pixel[1]), left(pixel[2])};
}

void convert_cmyk(Image& image, const Raster<std::uint8_t>& black, const Transform& transform) {
    std::vector<Pixel> inks(image.width());
    for (int y = 0; y < image.height(); ++y) {
        std::ranges::transform(
            image.row(y), black.row(y), inks.begin(),
            [](Rgb cmy, std::uint8_t k) { return Pixel{cmy.r, cmy.g, cmy.b, k}; });
        if (transform) {
            cmsDoTransform(transform.get(), inks.data(), image.row(y).data(), inks.size());
        } else {
            ranges::transform(inks, image.row(y).begin(), plain_cmyk);
        }
    }
}

bool suits(const Profile& profile, const Image& image) {
    const auto is_gray = [](Rgb c) { return c.r == c.g && c.g == c.b; };
    return cmsGetColorSpace(profile.get()) != cmsSigGrayData ||
           ranges::all_of(image.pixels(), is_gray);
}

}  // namespace

Image to_srgb(Planes planes, const Encoding& encoding) {
    Image image = std::move(planes.first_three);
    const Profile profile = open_profile(encoding);
    const bool applies =
        profile &&
        (encoding.cmyk || (suits(profile, image) && !is_all_nominal(image) && !is_srgb(profile)));
    const Transform transform = applies ? make_transform(profile, encoding.cmyk, 0)
                                        : Transform(nullptr, cmsDeleteTransform);
    if (encoding.cmyk) {
        convert_cmyk(image, planes.fourth, transform);
    } else if (transform) {
        cmsDoTransform(transform.get(), image.pixels().data(), image.pixels().data(),
                       image.pixels().size());
    }
    return image;
}

}  // namespace epd
