// SPDX-License-Identifier: MIT
#pragma once

#include "controller/ultrachip/ultrachip.hpp"

namespace epd {

/// The chips with one plane of pixel codes: the UC8159, the 7.3-inch and the four-ink ones.
class Colour final : public UltraChip<Controller> {
public:
    using UltraChip::UltraChip;

    void show(const Frame& frame) override;
    /// On black and white glass, where a pixel's two bits can be its old ink and its new.
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;
    void show_clean() override;

private:
    /// The glass, widened to the rows that the chip takes.
    Rect all_pixels() const;
    void show_codes(ByteSpan codes);
};

}  // namespace epd
