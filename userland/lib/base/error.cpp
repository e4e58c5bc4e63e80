// SPDX-License-Identifier: MIT
#include "base/error.hpp"

namespace epd {

void fail_from(std::string_view pattern, std::initializer_list<Formattable> values) {
    throw Error(formatted_from(pattern, values));
}

}  // namespace epd
