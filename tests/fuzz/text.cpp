// SPDX-License-Identifier: MIT
#include "base/error.hpp"
#include "text/stencil.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size < 3) {
        return 0;
    }
    try {
        epd::cut_stencil({reinterpret_cast<const char*>(data + 3), size - 3},
                         {.form = static_cast<epd::Form>(data[0] % 3), .size = data[0] / 8},
                         {data[1] + 1, data[2] + 1});
    } catch (const epd::PictureError&) {
        return 0;
    }
    return 0;
}

/// The leak checker cannot follow fontconfig's configuration, and now and then reports GLib's block
/// for a thread of Pango's that is ending. tests/bench/signs/fleet.py watches for growth instead.
// NOLINTNEXTLINE(readability-identifier-naming): the name is the sanitizer's
extern "C" int __lsan_is_turned_off() {
    return 1;
}
