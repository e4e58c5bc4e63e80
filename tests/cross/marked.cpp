// SPDX-License-Identifier: MIT
// Dithers a picture of raw RGB between two calls of getppid(), for instructions.py.

#include <unistd.h>

#include <cstdio>
#include <cstdlib>

#include "picture/samples.hpp"

int main(int argc, char** argv) {
    if (argc != 3) {
        std::fputs("usage: picture_marked WIDTH HEIGHT < RGB\n", stderr);
        return 2;
    }
    epd::Image image({std::atoi(argv[1]), std::atoi(argv[2])});
    if (std::fread(image.pixels().data(), image.pixels().size_bytes(), 1, stdin) != 1) {
        std::fputs("picture_marked: too few pixels\n", stderr);
        return 1;
    }
    const epd::Palette inks = epd::test::acep();
    epd::dither(epd::Image({1, 1}), inks, {epd::Dither::Auto, epd::Intent::Photo});
    ::getppid();
    epd::dither(image, inks, {});
    ::getppid();
}
