// SPDX-License-Identifier: MIT
#pragma once

#include "controller/two_plane.hpp"
#include "controller/ultrachip/ultrachip.hpp"

namespace epd {

/// It has no window mode: each write or refresh of a part names its own window.
class Il91874 final : public UltraChip<TwoPlaneController> {
public:
    using UltraChip::UltraChip;

    void show(const Frame& frame) override;

private:
    void after_reset() override;

    Rect reach(std::span<const Rect> windows) const override;
    void select(std::optional<Rect> window) override { window_ = window; }
    void write(Plane plane, ByteSpan bytes) override;
    void refresh(Rect area) override;

    std::optional<Rect> window_;
    bool ended_early_ = false;
};

}  // namespace epd
