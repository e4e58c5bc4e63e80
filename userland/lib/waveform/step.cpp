// SPDX-License-Identifier: MIT
#include "waveform/step.hpp"

#include <algorithm>

namespace epd {

const Bytes* last_write(const Sequence& sequence, std::uint8_t command) {
    const auto step = std::find_if(sequence.rbegin(), sequence.rend(),
                                   [&](const Step& sent) { return sent.command == command; });
    return step == sequence.rend() ? nullptr : &step->data;
}

}  // namespace epd
