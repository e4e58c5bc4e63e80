// SPDX-License-Identifier: MIT
#pragma once

#include <cstdlib>
#include <string>

namespace epd {

/// `given`, or if that is empty, the environment variable.
inline std::string given_or_variable(const std::string& given, const char* variable) {
    const char* value = given.empty() ? std::getenv(variable) : nullptr;
    return value != nullptr ? value : given;
}

}  // namespace epd
