// SPDX-License-Identifier: MIT
// Times the dithers on one picture, for compare.py. Prints a name and milliseconds on each line.

#include <fmt/core.h>

#include <algorithm>
#include <ctime>

#include "base/heap.hpp"
#include "image/picture_file.hpp"
#include "picture/kernels.hpp"
#include "picture/samples.hpp"

namespace epd {
namespace {

double cpu_ms() {
    timespec now{};
    ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

template <typename Action>
void report(const std::string& name, int runs, Action action) {
    double least = 1e9;
    for (int run = 0; run < runs; ++run) {
        const double start = cpu_ms();
        action();
        least = std::min(least, cpu_ms() - start);
    }
    fmt::print("{} {:.4f}\n", name, least);
}

void run(const Image& image) {
    const Palette seven = test::acep();
    const Palette two = test::acep(2);
    int shade = 0;
    report("table", 3, [&] {
        Palette unseen = seven;
        unseen[0].seen.r = ++shade;
        dither(Image({1, 1}), unseen, {Dither::Diffuse, Intent::Photo});
    });
    report("default", 20, [&] { dither(image, seven, {}); });
    report("stable", 20, [&] { dither(image, seven, {Dither::Stable}); });
    report("threshold", 20, [&] { dither(image, seven, {Dither::Stable, Intent::Photo}); });
    report("mono", 20, [&] { dither(image, two, {Dither::Diffuse}); });
    report("mono-photo", 20, [&] { dither(image, two, {Dither::Diffuse, Intent::Photo}); });
    report("best", 2, [&] { dither(image, seven, {Dither::Best}); });
    for (const Kernels* kernels : usable_kernels()) {
        report(std::string("kernels-") + kernels->name, 5,
               [&] { dither(image, seven, {}, *kernels); });
    }
    LocalDither point(seven, {});
    Frame frame(image.size());
    report("rectangle", 20, [&] { point.apply(image, {101, 50, 100, 40}, frame); });
}

}  // namespace
}  // namespace epd

int main(int argc, char** argv) {
    epd::keep_freed_memory();
    try {
        if (argc != 2) {
            throw epd::Error("usage: bench_dither PICTURE");
        }
        epd::run(epd::load_picture(argv[1], {{600, 448}, epd::Fit::Cover}).image);
        return 0;
    } catch (const std::exception& error) {
        std::fprintf(stderr, "%s\n", error.what());
        return 1;
    }
}
