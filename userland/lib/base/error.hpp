// SPDX-License-Identifier: MIT
#pragma once

#include <cerrno>
#include <cstring>
#include <utility>

#include "base/format.hpp"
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

[[noreturn]] void fail_from(std::string_view pattern, std::initializer_list<Formattable> values);

/// Throws an Error. Messages start in lower case, have no full stop, and read "cause; remedy".
template <typename... Args>
[[noreturn]] void fail(Pattern<Args...> pattern, const Args&... args) {
    fail_from(pattern, {args...});
}

/// As fail(), followed by the text for errno.
template <typename... Args>
[[noreturn]] void fail_errno(Pattern<Args...> pattern, const Args&... args) {
    const int number = errno;
    fail("{}: {}", formatted_from(pattern, {args...}), std::strerror(number));
}

}  // namespace epd
