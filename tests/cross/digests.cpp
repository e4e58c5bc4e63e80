// SPDX-License-Identifier: MIT
// Prints a digest of the frame for every build of the kernels, ink set, method and intent.

#include <cinttypes>
#include <cstdio>

#include "picture/kernels.hpp"
#include "picture/samples.hpp"

namespace {

/// FNV-1a.
std::uint64_t digest(const epd::Frame& frame) {
    std::uint64_t hash = 0xcbf29ce484222325;
    for (const epd::Ink ink : frame.pixels()) {
        hash = (hash ^ static_cast<std::uint8_t>(ink)) * 0x100000001b3;
    }
    return hash;
}

}  // namespace

int main() {
    using namespace epd;
    Image image = test::page({131, 150});
    paste(image, test::medley({131, 75}), 0, 0);
    for (const auto& [name, inks] : test::ink_sets()) {
        for (const Dither method : test::all_methods) {
            for (const Intent intent : {Intent::Photo, Intent::Graphics}) {
                const float tone = intent == Intent::Photo ? 1.1F : 1;
                for (const Kernels* kernels : usable_kernels()) {
                    std::printf(
                        "%s %s/%d/%d %016" PRIx64 "\n", kernels->name, name.c_str(),
                        static_cast<int>(method), static_cast<int>(intent),
                        digest(dither(image, inks, {method, intent, tone, tone, tone}, *kernels)));
                }
            }
        }
    }
}
