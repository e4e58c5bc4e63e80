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

/// fontconfig keeps its configuration in a form that the leak checker cannot follow.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming): the name is the
// checker's
// NOLINTNEXTLINE(readability-identifier-naming): the name is the sanitizer's
extern "C" const char* __lsan_default_suppressions() {
    return "leak:libfontconfig\n";
}
