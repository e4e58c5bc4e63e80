// SPDX-License-Identifier: MIT
#pragma once

#include <span>
#include <string_view>

namespace epd {

/// A file of userland/data/.
struct BuiltIn {
    /// Its folder: "panels", "boards", "palettes" or "waveforms".
    std::string_view kind;
    std::string_view id;
    /// A panel's aliases in lower case, and its Inky variants, each between spaces. They spare a
    /// look-up the reading of every file.
    std::string_view aliases;
    std::string_view variants;
    std::string_view text;
};

/// Defined in a source file that CMake writes.
std::span<const BuiltIn> built_in_files();

}  // namespace epd
