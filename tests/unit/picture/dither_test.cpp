// SPDX-License-Identifier: MIT
#include <gmock/gmock.h>

#include <cmath>
#include <numbers>
#include <set>

#include "picture/colour.hpp"
#include "picture/kernels.hpp"
#include "picture/samples.hpp"
#include "picture/survey.hpp"
#include "picture/tone.hpp"
#include "support/support.hpp"

namespace epd {
namespace {

using namespace test;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsSubsetOf;

constexpr std::array mixing_methods{Dither::Stable, Dither::Diffuse, Dither::Best};
constexpr std::array intents{Intent::Photo, Intent::Graphics};

std::set<Ink> inks_in(const Frame& frame) {
    return {frame.pixels().begin(), frame.pixels().end()};
}

Frame flat(Rgb colour, const Palette& inks, const DitherOptions& options) {
    return dither(Image({64, 64}, colour), inks, options);
}

/// CIELAB of the whole frame from afar.
Vec3 look_of(const Frame& frame, const Palette& palette) {
    const InkSet inks(palette);
    Vec3 total{};
    for (int i = 0; i < inks.size(); ++i) {
        total = total + std::ranges::count(frame.pixels(), inks[i].ink) * inks[i].xyz;
    }
    return to_lab(1.0 / frame.pixels().size() * total).lab;
}

Vec3 wanted(Rgb colour, const Palette& palette) {
    return to_lab(InkSet(palette).on_glass(linear(colour))).lab;
}

double hue_degrees(const Vec3& lab) {
    return std::fmod(std::atan2(lab[2], lab[1]) * 180 / std::numbers::pi + 360, 360);
}

Frame random_frame(const Palette& inks) {
    Frame frame({67, 21});
    Dice dice;
    for (Ink& ink : frame.pixels()) {
        ink = inks[dice.roll(static_cast<int>(inks.size()))].ink;
    }
    return frame;
}

class EachInkSet : public testing::TestWithParam<std::pair<std::string, Palette>> {
protected:
    const Palette& inks_ = GetParam().second;
};

INSTANTIATE_TEST_SUITE_P(, EachInkSet, testing::ValuesIn(ink_sets()),
                         [](const auto& test) { return test.param.first; });

TEST_P(EachInkSet, NominalColoursComeOutPixelForPixel) {
    const Frame frame = random_frame(inks_);
    for (const Dither method : all_methods) {
        for (const Intent intent : {Intent::Auto, Intent::Photo, Intent::Graphics}) {
            EXPECT_TRUE(dither(render_nominal(frame), inks_, {method, intent}) == frame);
        }
    }
}

TEST_P(EachInkSet, NominalColoursStaySolidAmongOthers) {
    for (const Dither method : all_methods) {
        for (const Swatch& swatch : inks_) {
            Image image = medley({48, 48});
            image.fill({20, 15, 9, 9}, nominal(swatch.ink));
            const Frame frame = dither(image, inks_, {method, Intent::Graphics});
            Frame expected = frame;
            expected.fill({20, 15, 9, 9}, swatch.ink);
            EXPECT_TRUE(frame == expected) << name_of(swatch.ink);
        }
    }
}

TEST_P(EachInkSet, TheDaemonKeepsNominalColoursUnderAnyOptions) {
    const Frame frame = random_frame(inks_);
    const Image exact = render_nominal(frame);
    Image rounded = exact;
    std::ranges::transform(exact.pixels(), rounded.pixels().begin(), through_rgb565);
    for (const Dither method : {Dither::None, Dither::Stable}) {
        for (const Intent intent : intents) {
            for (const float factor : {1.0F, 0.0F, 0.6F, 4.0F}) {
                LocalDither point(inks_, {method, intent, factor, factor, factor});
                for (const Image& image : {exact, rounded}) {
                    Frame result(frame.size());
                    point.apply(image, whole(frame.size()), result);
                    EXPECT_TRUE(result == frame) << factor;
                }
            }
        }
    }
}

TEST_P(EachInkSet, EveryBuildOfTheKernelsGivesTheSameFrame) {
    for (const Dither method : all_methods) {
        for (const Intent intent : intents) {
            for (const Size size : {Size{1, 1}, Size{2, 35}, Size{33, 17}, Size{300, 3},
                                    Size{1100, 2}, Size{150, 90}}) {
                Image image = page(size);
                paste(image, medley({size.width / 2, size.height}), 0, 0);
                const Frame first = dither(image, inks_, {method, intent});
                for (const Kernels* kernels : usable_kernels()) {
                    EXPECT_TRUE(dither(image, inks_, {method, intent}, *kernels) == first)
                        << kernels->name << " at " << size.width << "x" << size.height;
                }
                for (const Ink ink : inks_in(first)) {
                    EXPECT_GE(InkSet(inks_).index_of(ink), 0);
                }
            }
        }
    }
}

TEST_P(EachInkSet, AnyRectangleOfAPageOrAPhotoCanBeRedoneAlone) {
    for (const auto& [image, intent] :
         {std::pair(page({200, 90}), Intent::Auto), std::pair(medley({200, 90}), Intent::Photo)}) {
        const Frame all = dither(image, inks_, {Dither::Stable, intent});
        LocalDither local(inks_, {.intent = intent});
        Dice dice;
        for (int round = 0; round < 15; ++round) {
            const Rect area =
                intersect({dice.roll(200), dice.roll(90), 1 + dice.roll(60), 1 + dice.roll(19)},
                          whole(image.size()));
            Image edited = image;
            edited.fill(area, {90, 160, 30});
            Frame frame = dither(edited, inks_, {Dither::Stable, intent});
            EXPECT_TRUE(contains(grow(area, 31), local.apply(image, area, frame)));
            ASSERT_TRUE(frame == all) << area.x << "," << area.y;
        }
    }
}

TEST_P(EachInkSet, ASmallChangeInBlackAndWhiteComesOutAsInTheWholePicture) {
    const Image dots = render_nominal(random_frame({{Ink::Black}, {Ink::White}}));
    for (const Rgb speck : {Rgb{0, 0, 0}, Rgb{255, 255, 0}, Rgb{0, 255, 255}, Rgb{1, 1, 1}}) {
        Image image = medley({200, 120});
        for (int y = 16; y < 100; y += dots.height()) {
            paste(image, dots, 64, y);
        }
        image.fill({90, 50, 8, 8}, speck);
        for (const Intent intent : {Intent::Auto, Intent::Photo}) {
            LocalDither local(inks_, {.intent = intent, .brightness = 0.6F});
            Frame all(image.size());
            local.apply(image, whole(image.size()), all);
            Frame frame = all;
            frame.fill({90, 50, 8, 8}, Ink::Orange);
            local.apply(image, {95, 55, 1, 1}, frame);
            EXPECT_TRUE(frame == all) << int{speck.g};
        }
    }
}

TEST_P(EachInkSet, GraysStayGrayAndInOrder) {
    for (const Dither method : {Dither::Stable, Dither::Diffuse}) {
        double last = 0;
        for (std::uint8_t level = 46; level < 249; level += 7) {
            const Rgb gray{level, level, level};
            const Vec3 look = look_of(flat(gray, inks_, {method, Intent::Photo}), inks_);
            const auto [error, a, b] = look - wanted(gray, inks_);
            // Diffusion gives up this much where the first white dots would appear.
            EXPECT_LT(std::abs(error), method == Dither::Diffuse ? 6.5 : 5) << int{level};
            EXPECT_LT(std::hypot(a, b), method == Dither::Diffuse ? 4.5 : 3) << int{level};
            const double lightness = look[0];
            EXPECT_GE(lightness, last) << int{level};
            last = lightness;
        }
    }
}

TEST_P(EachInkSet, WithoutDitheringAFlatAreaIsOneInk) {
    Dice dice;
    for (int round = 0; round < 100; ++round) {
        const Image image({40, 4}, {dice.byte(), dice.byte(), dice.byte()});
        EXPECT_EQ(inks_in(dither(image, inks_, {Dither::None})).size(), 1U);
    }
}

TEST(Dither, WithoutDitheringAColourTakesTheInkOfItsHueOrStaysLegible) {
    const auto ink = [](Rgb colour, const Palette& inks) {
        return flat(colour, inks, {Dither::None}).at(0, 0);
    };
    const Palette with_yellow{acep()[0], acep()[1], acep()[3]};
    EXPECT_EQ(ink({0, 128, 0}, acep()), Ink::Green);
    EXPECT_EQ(ink({211, 47, 47}, acep(3)), Ink::Red);
    EXPECT_EQ(ink({25, 118, 210}, acep(3)), Ink::Black);
    EXPECT_EQ(ink({251, 192, 45}, with_yellow), Ink::Yellow);
    EXPECT_EQ(ink({0, 128, 0}, with_yellow), Ink::Black);
}

TEST(Dither, MixesInLinearLight) {
    for (const Dither method : mixing_methods) {
        const Frame frame = flat({188, 188, 188}, acep(2), {method, Intent::Photo});
        EXPECT_NEAR(std::ranges::count(frame.pixels(), Ink::White) / 4096.0, 0.503, 0.01);
    }
}

TEST(Dither, MatchesAColourThatTheInksCanMake) {
    constexpr Rgb skin{200, 160, 130};
    for (const Palette& inks : {acep(7), acep(6), ideal(acep(7))}) {
        for (const Dither method : mixing_methods) {
            const Vec3 error =
                look_of(flat(skin, inks, {method, Intent::Photo}), inks) - wanted(skin, inks);
            EXPECT_LT(std::sqrt(dot(error, error)), 4);
        }
    }
}

// Blue ink lies at 296 degrees and green ink at 154; the ramp runs from 265 to 284.
TEST(Dither, PaleBlueStaysBlue) {
    for (const Dither method : mixing_methods) {
        for (const Intent intent : intents) {
            for (const Rgb blue :
                 {Rgb{60, 110, 200}, Rgb{100, 150, 220}, Rgb{140, 180, 230}, Rgb{180, 210, 240}}) {
                const Vec3 look = look_of(flat(blue, acep(), {method, intent}), acep());
                EXPECT_NEAR(hue_degrees(look), hue_degrees(wanted(blue, acep())), 35)
                    << int{blue.r};
                EXPECT_LT(look[2], -0.5);
            }
        }
    }
}

TEST(Dither, BrightFoliageIsGreenAndKeepsItsShading) {
    double last = 0;
    for (const Rgb leaf : {Rgb{40, 110, 20}, Rgb{80, 170, 30}, Rgb{130, 220, 60}}) {
        const Vec3 look = look_of(flat(leaf, acep(), {Dither::Diffuse, Intent::Photo}), acep());
        EXPECT_LT(look[1], -7.5);
        EXPECT_GT(look[0], last + 3);
        last = look[0];
    }
}

TEST(Dither, ASkyHasNoWarmDotsEvenAtItsEdges) {
    for (const Dither method : mixing_methods) {
        EXPECT_THAT(inks_in(flat({70, 100, 170}, acep(), {method, Intent::Photo})),
                    IsSubsetOf({Ink::Blue, Ink::Green, Ink::White}));
    }
}

TEST(Dither, SparseDotsReachTheTopEdge) {
    const Frame frame =
        dither(Image({400, 2}, {70, 70, 70}), acep(2), {Dither::Diffuse, Intent::Photo});
    EXPECT_GT(std::ranges::count(frame.pixels(), Ink::White), 20);
}

TEST(Dither, GraphicsUseOnlyTheInksOfTheirHue) {
    for (const Dither method : mixing_methods) {
        const auto used = [&](Rgb colour) {
            return inks_in(flat(colour, acep(), {method, Intent::Graphics}));
        };
        EXPECT_THAT(used({128, 128, 128}), ElementsAre(Ink::Black, Ink::White));
        EXPECT_THAT(used({25, 118, 210}), IsSubsetOf({Ink::Black, Ink::Blue, Ink::White}));
        EXPECT_THAT(used({250, 250, 250}), ElementsAre(Ink::White));
        EXPECT_THAT(used({18, 18, 18}), ElementsAre(Ink::Black));
        EXPECT_THAT(used({230, 20, 20}), ElementsAre(Ink::Red));
        EXPECT_THAT(used({10, 230, 10}), ElementsAre(Ink::Green));
    }
}

TEST(Dither, TheSearchComesNearerThanDiffusion) {
    const Image image = medley({96, 96});
    const auto visible_error = [&](Dither method) {
        const Frame frame = dither(image, acep(2), {method, Intent::Photo});
        Raster<double> error(image.size());
        std::ranges::transform(frame.pixels(), image.pixels(), error.pixels().begin(),
                               [](Ink ink, Rgb colour) {
                                   return (ink == Ink::White ? 1 : 0) - luminance(linear(colour));
                               });
        constexpr std::array blur{1, 4, 6, 4, 1};
        double total = 0;
        for (int at = 0; at < 92 * 92; ++at) {
            double sum = 0;
            for (int tap = 0; tap < 25; ++tap) {
                sum +=
                    blur[tap % 5] * blur[tap / 5] * error.at(at % 92 + tap % 5, at / 92 + tap / 5);
            }
            total += sum * sum;
        }
        return total;
    };
    EXPECT_LT(visible_error(Dither::Best), 0.9 * visible_error(Dither::Diffuse));
}

TEST(Dither, FollowsThePalette) {
    Palette dull = acep(3);
    dull[2].seen = {130, 85, 85};
    const auto red_dots = [](const Palette& inks) {
        const Frame frame = flat({170, 150, 150}, inks, {Dither::Diffuse, Intent::Photo});
        return std::ranges::count(frame.pixels(), Ink::Red);
    };
    EXPECT_GT(red_dots(dull), 2 * red_dots(ideal(acep(3))));
}

TEST(Dither, CopesWithAnyColoursInAPalette) {
    Dice dice;
    for (int round = 0; round < 6; ++round) {
        Palette inks = round % 3 == 0 ? gray_palette(acep(2)) : acep();
        for (Swatch& swatch : std::span(inks).subspan(2)) {
            swatch.seen = round < 2 ? inks[round].seen : Rgb{dice.byte(), dice.byte(), dice.byte()};
        }
        const Frame frame = random_frame(inks);
        for (const Dither method : mixing_methods) {
            EXPECT_TRUE(dither(render_nominal(frame), inks, {method, Intent::Photo}) == frame);
            EXPECT_TRUE(
                dither(medley({40, 40}), inks, {method, Intent::Photo}) ==
                dither(medley({40, 40}), inks, {method, Intent::Photo}, *usable_kernels().back()));
        }
    }
}

TEST(Dither, RefusesAPaletteOrToneThatMakesNoSense) {
    const auto error = [](const Palette& inks, const DitherOptions& options) {
        return error_of([&] { flat({}, inks, options); });
    };
    EXPECT_THAT(error(acep(1), {}), HasSubstr("no white"));
    EXPECT_THAT(error({{Ink::Black, {9, 9, 9}}, {Ink::White, {9, 9, 9}}}, {}),
                HasSubstr("no lighter"));
    EXPECT_THAT(error(acep(), {.contrast = 5}), HasSubstr("contrast is 5"));
    EXPECT_THAT(error(acep(), {.saturation = NAN}), HasSubstr("saturation is nan"));
}

TEST(Tone, DoesWhatItsNamesSay) {
    const auto toned = [](Rgb colour, const DitherOptions& options) {
        return Tone(options).apply(colour);
    };
    EXPECT_EQ(toned({200, 100, 50}, {}), (Rgb{200, 100, 50}));
    EXPECT_EQ(toned({200, 100, 50}, {.saturation = 0}), (Rgb{117, 117, 117}));
    EXPECT_EQ(toned({140, 120, 100}, {.saturation = 2}), (Rgb{157, 117, 77}));
    EXPECT_EQ(toned({200, 100, 50}, {.brightness = 0.5}), (Rgb{100, 50, 25}));
    EXPECT_EQ(toned({200, 100, 50}, {.contrast = 2}), (Rgb{255, 73, 0}));
}

TEST(Tone, MoreSaturationNeverLowersChroma) {
    const Palette spectra{{Ink::Black, {26, 13, 35}}, {Ink::White, {185, 202, 205}},
                          {Ink::Red, {121, 9, 0}},    {Ink::Yellow, {202, 184, 0}},
                          {Ink::Green, {40, 82, 57}}, {Ink::Blue, {0, 69, 139}}};
    for (const auto& [inks, intent] :
         {std::pair(acep(), Intent::Photo), std::pair(spectra, Intent::Photo),
          std::pair(spectra, Intent::Auto)}) {
        for (const Rgb colour : {Rgb{170, 130, 110}, Rgb{110, 140, 100}, Rgb{110, 130, 170},
                                 Rgb{160, 90, 90}, Rgb{70, 130, 180}, Rgb{150, 100, 180}}) {
            double last = 0;
            for (const float saturation : {0.5F, 0.8F, 1.0F, 1.6F, 2.5F, 4.0F}) {
                const double chroma = chroma_of(
                    look_of(flat(colour, inks, {Dither::Diffuse, intent, saturation}), inks));
                // The dots of so small a patch are that far from their mix.
                EXPECT_GT(chroma, last - 0.6)
                    << int{colour.r} << "," << int{colour.b} << " at " << saturation;
                last = std::max(last, chroma);
            }
            EXPECT_GT(last, 6);
        }
    }
}

TEST(Shades, AConsolesTextIsBlackAndWhiteAndAPictureBesideItIsNot) {
    Image image({200, 64});
    Frame frame(image.size());
    LocalDither local(shade_palette(acep(2)), {.console = true});
    const auto draw = [&](Rect area, Rgb colour) {
        image.fill(area, colour);
        local.apply(image, area, frame);
        return frame.at(area.x, area.y);
    };
    EXPECT_EQ(draw({150, 8, 40, 40}, nominal(shade(3))), shade(3));
    EXPECT_EQ(draw({8, 8, 2, 12}, {0xAA, 0xAA, 0xAA}), Ink::White);
    EXPECT_EQ(draw({24, 8, 2, 12}, {0x55, 0x55, 0xFF}), Ink::White);
    EXPECT_EQ(draw({160, 16, 8, 8}, {0xAA, 0xAA, 0xAA}), shade(10));
}

TEST(Rgb565, KeepsTheHighBitsAndRepeatsThem) {
    EXPECT_EQ(through_rgb565({255, 128, 0}), (Rgb{255, 130, 0}));
    EXPECT_EQ(through_rgb565({85, 85, 85}), (Rgb{82, 85, 82}));
    EXPECT_EQ(through_rgb565({7, 3, 170}), (Rgb{0, 0, 173}));
}

TEST(Shades, EachSurvivesRgb565) {
    for (int level = 0; level < shade_count; ++level) {
        EXPECT_THAT(
            inks_in(flat(through_rgb565(nominal(shade(level))), shade_palette(acep(2)), {})),
            ElementsAre(shade(level)));
    }
}

TEST(Survey, TellsAPhotoFromThePageAroundItAndASkyFromAGround) {
    const InkNames names(acep());
    const auto photos_in = [&](const Image& image) {
        return Survey(*usable_kernels().front(), image, tiles_over(whole(image.size())), names)
            .photos();
    };
    Image image = page({200, 150});
    EXPECT_TRUE(is_empty(photos_in(image)));
    paste(image, medley({80, 96}), 40, 32);
    EXPECT_EQ(photos_in(image), tiles_over({40, 32, 80, 96}));

    // A smooth sky, as a coarse JPEG leaves it: flat bands, each a little off the next.
    for (int y = 0; y < 150; y += 32) {
        image.fill({0, y, 200, 32}, {static_cast<std::uint8_t>(90 + y / 16), 140, 200});
    }
    EXPECT_EQ(photos_in(image), tiles_over(whole(image.size())));
}

}  // namespace
}  // namespace epd
