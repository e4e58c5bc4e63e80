// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace epd {

struct ByteArray {
    /// The words that led up to it, such as its name, in lower case.
    std::string name;
    Bytes bytes;
};

/// The byte arrays in a pasted piece of C or Python, in a plain list of numbers, or in a raw file.
std::vector<ByteArray> find_arrays(std::string_view bytes, std::string_view origin);

}  // namespace epd
