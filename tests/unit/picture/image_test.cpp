// SPDX-License-Identifier: MIT
#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/file.hpp"
#include "image/memory.hpp"
#include "image/picture_file.hpp"
#include "image/scaler.hpp"
#include "picture/samples.hpp"
#include "support/support.hpp"

namespace epd {
namespace {

using namespace test;
using namespace std::string_literals;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr Rgb black = nominal(Ink::Black);
constexpr Rgb white = nominal(Ink::White);
constexpr Rgb red = nominal(Ink::Red);
constexpr Rgb blue = nominal(Ink::Blue);

Image decode(const std::string& file, Size size, Fit fit = Fit::Stretch) {
    return decode_picture({reinterpret_cast<const std::uint8_t*>(file.data()), file.size()}, "x",
                          {size, fit})
        .image;
}

std::vector<Rgb> pixels_of(const std::string& file, Size size) {
    const Image image = decode(file, size);
    return {image.pixels().begin(), image.pixels().end()};
}

std::string refusal(const std::string& file) {
    return error_of([&] { decode(file, {4, 4}); });
}

std::string ppm(const Image& image) {
    return fmt::format("P6 {} {} 255\n", image.width(), image.height())
        .append(reinterpret_cast<const char*>(image.pixels().data()), image.pixels().size_bytes());
}

std::string words(std::initializer_list<std::int64_t> values) {
    std::string bytes;
    for (const std::int64_t value : values) {
        for (int shift = 0; shift < 32; shift += 8) {
            bytes += static_cast<char>(value >> shift);
        }
    }
    return bytes;
}

/// `table` is the colours or the masks.
std::string bmp(Size size, int bits, int compression, const std::string& table,
                const std::string& pixels) {
    return "BM"s +
           words({0, 0, 54 + std::ssize(table), 40, size.width, size.height, 1 | bits << 16,
                  compression, 0, 0, 0, 0, 0}) +
           table + pixels;
}

const std::string black_red_blue = words({0, 0xFF0000, 0xFF});

TEST(Bmp, ReadsRowsInEitherOrder) {
    const std::string rows = "\x10\0\0\0\x21\0\0\0"s;
    EXPECT_THAT(pixels_of(bmp({2, 2}, 4, 0, black_red_blue, rows), {2, 2}),
                ElementsAre(blue, red, red, black));
    EXPECT_THAT(pixels_of(bmp({2, -2}, 4, 0, black_red_blue, rows), {2, 2}),
                ElementsAre(red, black, blue, red));
}

TEST(Bmp, ReadsMasksAndIgnoresAnUnusedFourthByte) {
    EXPECT_THAT(pixels_of(bmp({2, 1}, 16, 0, "", "\x00\x7C\x1F\x00"s), {2, 1}),
                ElementsAre(red, blue));
    EXPECT_THAT(
        pixels_of(bmp({2, 1}, 16, 3, words({0xF800, 0x7E0, 0x1F}), "\x00\xF8\x00\x04"s), {2, 1}),
        ElementsAre(red, Rgb{0, 130, 0}));
    EXPECT_THAT(pixels_of(bmp({1, 1}, 32, 0, "", words({0xFF})), {1, 1}), ElementsAre(blue));
    EXPECT_THAT(pixels_of(bmp({2, 1}, 32, 6, words({0x3FF00000, 0xFFC00, 0x3FF, 0xC0000000}),
                              words({0xFFF00000, 0x3FF})),
                          {2, 1}),
                ElementsAre(red, white));
}

TEST(Bmp, ReadsRunsLiteralsAndJumps) {
    EXPECT_THAT(pixels_of(bmp({3, 3}, 8, 1, black_red_blue,
                              "\0\3\1\2\0\0"
                              "\0\0"
                              "\0\2\1\1"
                              "\x09\2"
                              "\0\1"s),
                          {3, 3}),
                ElementsAre(white, blue, blue, white, white, white, red, blue, black));
    EXPECT_THAT(pixels_of(bmp({6, 1}, 4, 2, black_red_blue,
                              "\3\x12"
                              "\0\3\x02\x10"
                              "\0\1"s),
                          {6, 1}),
                ElementsAre(red, blue, red, black, blue, red));
}

TEST(Bmp, RefusesWhatItCannotShowRightly) {
    EXPECT_THAT(refusal(bmp({1, 1}, 8, 0, black_red_blue, words({3}))), HasSubstr("table lacks"));
    EXPECT_THAT(refusal(bmp({1, 1}, 8, 0, "", words({0}))), HasSubstr("overlap"));
    EXPECT_THAT(refusal(bmp({1, 1}, 24, 4, "", words({0}))),
                HasSubstr("rare depth or compression"));
    EXPECT_THAT(refusal(bmp({-1, 1}, 24, 0, "", "")), HasSubstr("its size is -1x1"));
    EXPECT_THAT(refusal(bmp({1, INT32_MIN}, 24, 0, "", "")), HasSubstr("too large"));
    EXPECT_THAT(refusal(bmp({2, 1}, 8, 1, black_red_blue, "\2\1")), HasSubstr("truncated"));
}

TEST(Pnm, ReadsEveryKind) {
    for (
        const std::string& file :
        {"P1 2 1 10"s, "P1\r\n# a\r\n2 1\r\n1 0\r\n"s, "P2#a\n2#b\n1 3 0 3"s,
         "P3 2 1 9 0 0 0 9 9 9\n"s, "P4 2 1\n\x80"s, "P5 2 1 1000\n\0\0\x03\xE8"s,
         "P6 2 1 10\n\0\0\0\n\n\n"s,
         "P7\nWIDTH 2\nHEIGHT 1\nDEPTH 2\nMAXVAL 1\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\0\1\0\0"s}) {
        EXPECT_THAT(pixels_of(file, {2, 1}), ElementsAre(black, white)) << file;
    }
}

TEST(Pnm, RefusesBadNumbers) {
    EXPECT_THAT(refusal("P5 1 1 0\n\0"s), HasSubstr("out of range"));
    EXPECT_THAT(refusal("P5 1 1 9\n\x0A"), HasSubstr("above the stated maximum"));
    EXPECT_THAT(refusal("P2 1 1 9 65536"), HasSubstr("above the stated maximum"));
    EXPECT_THAT(refusal("P2 1 x"), HasSubstr("where a number belongs"));
    EXPECT_THAT(refusal("P6 99999999999999999999 1 255\n"), HasSubstr("too large"));
    EXPECT_THAT(refusal("P6 16000 16001 255\n"), HasSubstr("256 megapixels"));
    EXPECT_THAT(refusal("P6 16384 12288 255\n"), HasSubstr("truncated"));
}

TEST(Fit, ContainsCoversOrStretches) {
    Image flag({90, 30}, red);
    flag.fill({25, 0, 40, 30}, blue);
    EXPECT_TRUE(decode(ppm(flag), {90, 50}, Fit::Contain) == flag);
    EXPECT_EQ(decode(ppm(flag), {30, 30}, Fit::Contain).size(), (Size{30, 10}));
    EXPECT_EQ(decode(ppm(flag), {180, 500}, Fit::Contain).size(), (Size{180, 60}));
    EXPECT_TRUE(decode(ppm(flag), {10, 10}, Fit::Cover) == Image({10, 10}, blue));
    const Image stretched = decode(ppm(flag), {18, 40});
    EXPECT_EQ(std::tie(stretched.at(0, 39), stretched.at(9, 0)), std::tie(red, blue));
}

TEST(Fit, CropsWithoutBlurring) {
    const Image image = medley({41, 30});
    const Image cropped = decode(ppm(image), {30, 30}, Fit::Cover);
    for (int y = 0; y < 30; ++y) {
        EXPECT_TRUE(std::ranges::equal(cropped.row(y), image.row(y).subspan(5, 30)));
    }
}

TEST(Fit, KeepsAFlatColourAtAnyShape) {
    constexpr Rgb colour{255, 128, 1};
    for (const Size source : {Size{1, 1}, Size{5000, 1}, Size{1, 5000}, Size{97, 101}}) {
        for (const Fit fit : {Fit::Contain, Fit::Cover, Fit::Stretch}) {
            const Image image = decode(ppm(Image(source, colour)), {31, 20}, fit);
            EXPECT_FALSE(image.pixels().empty());
            EXPECT_TRUE(image == Image(image.size(), colour));
        }
    }
}

TEST(Fit, AveragesDetailThatItCannotKeep) {
    Image stripes({700, 7}, black);
    for (int x = 0; x < 700; x += 2) {
        stripes.fill({x, 0, 1, 7}, white);
    }
    const Image image = decode(ppm(stripes), {100, 1});
    for (const Rgb pixel : image.row(0).subspan(2, 96)) {
        EXPECT_NEAR(pixel.g, 127.5, 1);
    }
}

TEST(Scaler, TakesPixelsInAnyOrder) {
    Raster<Pixel> source({40, 30});
    Dice dice;
    std::ranges::generate(source.pixels(), [&] { return Pixel{dice.byte(), dice.byte()}; });
    Scaler plain({40, 0, 40, 17}, {30, 0, 30, 11}, false);
    Scaler interlaced = plain;
    for (int y = 0; y < 30; ++y) {
        plain.add({source.row(y), y});
    }
    for (const int first : {1, 0}) {
        for (int y = 29; y >= 0; --y) {
            std::vector<Pixel> half;
            for (int x = first; x < 40; x += 2) {
                half.push_back(source.at(x, y));
            }
            interlaced.add({half, y, first, 2});
        }
    }
    EXPECT_TRUE(plain.finish().first_three == interlaced.finish().first_three);
}

TEST(Memory, IsTheLeastOfTheMachineAndTheControlGroups) {
    const ScratchFolder root;
    const auto put = [&](const std::string& name, std::string_view text) {
        std::filesystem::create_directories((root / name).parent_path());
        replace_file(root / name, text);
    };
    put("proc/meminfo", "MemTotal:  9000 kB\nMemAvailable:    5000 kB\n");
    EXPECT_EQ(available_memory(root.path()), 5000U * 1024);
    put("proc/self/cgroup", "0::/system.slice/frame.service\n");
    put("sys/fs/cgroup/system.slice/frame.service/memory.max", "max\n");
    put("sys/fs/cgroup/system.slice/memory.max", "70000\n");
    put("sys/fs/cgroup/system.slice/memory.stat", "anon 1000\nfile 60000\n");
    EXPECT_EQ(available_memory(root.path()), 69000U);
}

TEST(Png, ComesBackAsSavedAndSaysWhenItCannotBeWritten) {
    const ScratchFolder folder;
    const Image image = medley({33, 40});
    save_png(folder / "a.png", image);
    EXPECT_TRUE(load_picture(folder / "a.png") == image);
    EXPECT_THAT(error_of([&] { save_png("/dev/full", image); }), HasSubstr("No space left"));
    EXPECT_THAT(error_of([&] { save_png(folder / "no/a.png", image); }), HasSubstr("cannot write"));
}

}  // namespace
}  // namespace epd
