// SPDX-License-Identifier: MIT
#include "refresh/history.hpp"

#include <algorithm>

namespace epd {

EPD_DEFINE_BULKY(History);

int History::worst_wear() const {
    return std::ranges::max(wear.pixels());
}

bool History::operator==(const History&) const = default;

}  // namespace epd
