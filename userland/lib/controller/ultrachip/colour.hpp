// SPDX-License-Identifier: MIT
#pragma once

#include "controller/ultrachip/ultrachip.hpp"

namespace epd {

/// The chips with one plane of pixel codes: the UC8159, the 7.3-inch and the four-ink ones.
class Colour final : public UltraChip<CommandController> {
public:
    using UltraChip::UltraChip;

    void show(const Frame& frame) override;
    /// On black and white glass, where a pixel's two bits can be its old ink and its new.
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;
    void show_clean() override;

private:
    /// `code_at` gives the code for a column and row of the glass.
    template <typename Code>
    void show_codes(Code code_at);
};

}  // namespace epd
