// SPDX-License-Identifier: MIT
#include "base/wiring.hpp"

namespace epd {

EPD_DEFINE_BULKY(Wiring);

}  // namespace epd
