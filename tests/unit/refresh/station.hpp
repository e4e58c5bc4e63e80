// SPDX-License-Identifier: MIT
#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "emulator/emulator.hpp"
#include "refresh/presenter.hpp"
#include "refresh/tripwire.hpp"
#include "support/support.hpp"

namespace epd::test {

/// A panel with every mode, and a byte-aligned 32x16 change.
inline const std::string mono = "waveshare-2in9-v2";
inline constexpr Rect spot{8, 16, 32, 16};

const std::vector<std::string>& all_panel_ids();
/// For the long sweeps: the smallest panel of each kind, or with $EPD_SOAK set, all. Panels are of
/// a kind when the driver takes the same paths for them.
const std::vector<std::string>& swept_panel_ids();
const Panel& panel_called(std::string_view id);

/// For INSTANTIATE_TEST_SUITE_P over all_panel_ids().
std::string name_after_panel(const testing::TestParamInfo<std::string>& info);

/// An emulated panel, and a daemon's engine and presenter drawing on it from a framebuffer.
class Station {
public:
    explicit Station(const std::string& id, const Settings& chosen = {},
                     const emulator::Quirks& quirks = {});

    /// Starts a new host on the saved state. The old one gets no chance to tidy up. The framebuffer
    /// keeps its picture, turned as need be, and the new host is told of it.
    void restart(Rotation rotation = Rotation::None);

    /// In the framebuffer's coordinates.
    Size size() const { return rotate(panel.size, rotation_); }
    void paint(Rect area, Ink ink);
    /// Turns black to white, and anything else to black.
    void invert(Rect area);
    /// Inverts the next pixel of `area`, as typing would: unlike invert(), it never blinks.
    void type_in(Rect area);
    /// Tells the presenter of damage without changing a pixel.
    void damage(Rect area) { presenter->draw(framebuffer_, area); }

    /// Makes a request and runs until it is answered. Returns 0 or the errno.
    int refresh(Mode mode = Mode::Auto);
    /// Runs the event loop for a while.
    void pass(Duration duration);
    /// Runs the event loop until all that was drawn is shown.
    void settle();

    /// The glass is what was painted, and the chip has had nothing to complain of.
    testing::AssertionResult shows_the_frame();
    const emulator::Counters& counters() { return chip.report().counters; }
    const emulator::Refresh& last_refresh() {
        const auto& all = chip.report().refreshes;
        return all.at(all.size() - 1);
    }
    std::uint64_t count(Mode mode) const;
    std::filesystem::path state_file() const { return scratch / "state" / "panel.state"; }

    Panel panel;
    Settings settings;
    ScratchFolder scratch;
    VirtualClock clock{Time(1000h)};
    emulator::Emulator chip;
    Tripwire wire{chip};
    std::optional<Engine> engine;
    std::optional<Presenter> presenter;
    std::vector<std::string> log;
    std::map<std::uint64_t, int> results;
    /// What the glass should show.
    Frame wanted;

private:
    Ink& wanted_at(int x, int y);
    void set(int x, int y, Ink ink);
    bool step(Time limit);

    Rotation rotation_ = Rotation::None;
    std::vector<std::uint32_t> framebuffer_;
    int typed_ = 0;
    bool drawn_ = false;
    std::uint64_t marker_ = 0;
};

}  // namespace epd::test
