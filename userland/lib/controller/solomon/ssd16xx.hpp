// SPDX-License-Identifier: MIT
#pragma once

#include "controller/two_plane.hpp"

namespace epd {

/// Solomon SSD1680, SSD1681 and SSD1683.
class Ssd16xx final : public TwoPlaneController {
public:
    Ssd16xx(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing);

    void show(const Frame& frame) override;

private:
    void after_reset() override;
    void send_step(const Step& step) override;
    void send_power_off(Wait::Proof proof) override;
    void send_sleep() override;
    double sense_temperature() override;

    Rect reach(std::span<const Rect> windows) const override;
    void select(std::optional<Rect> window) override;
    void write(Plane plane, ByteSpan bytes) override;
    void refresh(Rect area) override;

    void choose_stages(std::uint8_t stages);
    void activate(const Wait& wait);
    void note_stages_run();

    std::uint8_t stages_ = 0;
    Rect window_;
    bool ended_early_ = false;
};

}  // namespace epd
