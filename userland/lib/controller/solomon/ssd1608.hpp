// SPDX-License-Identifier: MIT
#pragma once

#include "controller/solomon/ssd16xx.hpp"

namespace epd {

/// The SSD1608, IL3829 and IL3895. One command writes both of their RAMs, in turn: a refresh makes
/// what it showed the old frame, and leaves anything in the other.
class Ssd1608 final : public Ssd16xx {
public:
    using Ssd16xx::Ssd16xx;

    void show(const Frame& frame) override;
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;

private:
    void after_reset() override;
    void provoke_answer() override { power_on(); }
    double sense_temperature() override;
    void refresh(Rect area) override;

    /// Writes the windows, refreshes, and writes them again.
    void show_in_both(const Frame& frame, std::span<const Rect> windows);

    /// Both RAMs hold what is on the glass.
    bool mirrored_ = false;
};

}  // namespace epd
