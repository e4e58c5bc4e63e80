// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <string_view>

#include "base/fd.hpp"

namespace epd::sign {

/// The most bytes of a picture that comes over the network.
inline constexpr std::size_t largest_download = std::size_t{16} << 20;

/// zlib's, as eight hexadecimal digits.
std::string crc_of(std::string_view bytes);

/// A file in memory, for what libepd reads by a path.
class Spool {
public:
    Spool();

    void append(std::string_view bytes);
    std::size_t size() const { return size_; }
    std::string path() const;

private:
    Fd file_;
    std::size_t size_ = 0;
};

}  // namespace epd::sign
