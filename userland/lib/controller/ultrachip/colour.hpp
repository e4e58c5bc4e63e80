// SPDX-License-Identifier: MIT
#pragma once

#include "controller/ultrachip/ultrachip.hpp"

namespace epd {

/// The UC8159 and the 7.3-inch colour controllers: one plane of four-bit codes, and no window.
class Colour final : public UltraChip<Controller> {
public:
    using UltraChip::UltraChip;

    void show(const Frame& frame) override;
    void show_clean() override;

private:
    void show_codes(ByteSpan codes);
};

}  // namespace epd
