// SPDX-License-Identifier: MIT
#pragma once

#include <fmt/core.h>

#include <cerrno>
#include <cstring>
#include <utility>

#include "epd/types.hpp"

namespace epd {

/// Options or arguments that make no sense. A program's exit status is 2.
class UsageError : public Error {
public:
    using Error::Error;
};

/// A picture or a text that cannot be shown. Another may be.
class PictureError : public Error {
public:
    using Error::Error;
};

/// Throws an Error. Messages start in lower case, have no full stop, and read "cause; remedy".
template <typename... Args>
[[noreturn]] void fail(fmt::format_string<Args...> format, Args&&... args) {
    throw Error(fmt::format(format, std::forward<Args>(args)...));
}

/// As fail(), followed by the text for errno.
template <typename... Args>
[[noreturn]] void fail_errno(fmt::format_string<Args...> format, Args&&... args) {
    const int number = errno;
    fail("{}: {}", fmt::format(format, std::forward<Args>(args)...), std::strerror(number));
}

}  // namespace epd
