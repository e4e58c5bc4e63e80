// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "base/units.hpp"

namespace epd {

struct ByteArray {
    /// Empty if it was given none.
    std::string name;
    Bytes bytes;
    /// Why it could not be read, or empty. A driver has other arrays too, and they do no harm.
    std::string fault;
    /// How many items it has, even with a fault.
    std::size_t length = 0;
};

/// The byte arrays in a piece or a whole file of C, C++, Python or Rust, in a plain list of
/// numbers, or in a raw file.
std::vector<ByteArray> find_arrays(std::string_view bytes, std::string_view origin);

}  // namespace epd
