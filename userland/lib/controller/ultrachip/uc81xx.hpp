// SPDX-License-Identifier: MIT
#pragma once

#include "controller/two_plane.hpp"
#include "controller/ultrachip/ultrachip.hpp"

namespace epd {

/// The UC8151, UC8176 and UC8179, and the other chips with two planes that follow their design.
class Uc81xx final : public UltraChip<TwoPlaneController> {
public:
    using UltraChip::UltraChip;

    void show(const Frame& frame) override;
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;

private:
    void after_reset() override;
    void send_power_off(Wait::Proof proof) override;

    Rect reach(std::span<const Rect> windows) const override;
    void select(std::optional<Rect> window) override;
    void write(Plane plane, ByteSpan bytes) override;
    void refresh(Rect area) override;
    bool copies_new_frame() const override;

    /// Set while the chip is in window mode.
    std::optional<Rect> window_;
    /// What the window register holds, which leaving window mode does not change.
    Rect last_window_;
    bool ended_early_ = false;
    /// `init` has undone the mode since the last refresh.
    bool restarted_ = false;
    /// How long the partial refresh takes that must be repeated before the power goes off.
    std::optional<Duration> repeat_;
};

}  // namespace epd
