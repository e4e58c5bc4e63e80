// SPDX-License-Identifier: MIT
#pragma once

#include "controller/two_plane.hpp"
#include "controller/ultrachip/ultrachip.hpp"

namespace epd {

/// UltraChip UC8151, UC8176 and UC8179.
class Uc81xx final : public UltraChip<TwoPlaneController> {
public:
    using UltraChip::UltraChip;

    void show(const Frame& frame) override;
    void show_changes(const Frame& glass, const Frame& frame,
                      std::span<const Rect> changes) override;

private:
    void after_reset() override;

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
};

}  // namespace epd
