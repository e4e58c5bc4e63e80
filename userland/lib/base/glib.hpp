// SPDX-License-Identifier: MIT
#pragma once

#include <cstdint>
#include <memory>

namespace epd {

// GLib, and the libraries that stand on it, are loaded late and declared here by hand: their
// headers would bring some hundred packages to a build, for a few functions on opaque pointers.

/// GError.
struct GlibError {
    std::uint32_t domain;
    int code;
    char* message;
};

/// An object of such a library, with the function that releases it.
using Foreign = std::unique_ptr<void, void (*)(void*)>;

}  // namespace epd
