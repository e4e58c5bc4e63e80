// SPDX-License-Identifier: MIT
#pragma once

#include <array>

#include "controller/two_plane.hpp"

namespace epd {

/// Solomon's chips with two RAMs: the SSD168x, SSD1675, SSD1619 and SSD1677.
class Ssd16xx : public TwoPlaneController {
public:
    Ssd16xx(const Panel& panel, Bus& bus, Clock& clock, const Timing& timing);

    void show(const Frame& frame) override;

protected:
    void after_reset() override;
    void send_step(const Step& step) override;
    void send_power_off(Wait::Proof proof) override;
    void send_sleep() override;
    double sense_temperature() override;

    Rect reach(std::span<const Rect> windows) const override;
    void select(std::optional<Rect> window) override;
    void write(Plane plane, ByteSpan bytes) override;
    void refresh(Rect area) override;

    /// Forgets the window, and sets the direction in which RAM is written.
    void start_addressing();
    /// Turns the drive voltage on without a refresh.
    void power_on();
    bool ended_early() const { return ended_early_; }

private:
    /// Of a pixel of the glass, in the addressed chip's RAM.
    Bytes column_address(int x) const;
    Bytes row_address(int y) const;
    void choose_stages(std::uint8_t stages);
    void activate(const Wait& wait);
    void note_stages_run();

    std::uint8_t stages_ = 0;
    /// For each chip, on the glass.
    std::array<Rect, most_chips> windows_;
    bool ended_early_ = false;
};

}  // namespace epd
