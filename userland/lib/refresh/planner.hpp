// SPDX-License-Identifier: MIT
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "controller/controller.hpp"
#include "refresh/care.hpp"
#include "refresh/changes.hpp"
#include "refresh/history.hpp"
#include "refresh/thermometer.hpp"

namespace epd {

struct Request {
    Mode mode = Mode::Auto;
    /// Refresh the whole glass even if nothing changed.
    bool redraw = false;
    /// Asked for by a command, or the first picture: exempt from the minimum interval.
    bool urgent = false;
    /// With sixteen grays: all that differs from the glass lies in here.
    std::optional<Rect> within;
};

struct Plan {
    /// Unset when there is nothing to do.
    std::optional<Program> program;
    /// For a partial refresh: what changed in each region, and the windows that cover it.
    std::vector<Rect> changes;
    std::vector<Rect> windows;
    /// With sixteen grays: those that follow in gray mode. The program is that mode's, if there are
    /// no others.
    std::vector<Rect> shaded;
    /// A new picture that is shown by a partial refresh, since the interval allows no other. Its
    /// ghost is cleared at the next pause.
    bool spends_budget = false;
    /// The minimum interval ends here.
    Time not_before = Time::min();
    /// What the user should be told of the choice, or empty.
    std::string note;

    /// Whether the whole glass is refreshed.
    bool flashes() const { return windows.empty() && shaded.empty(); }
};

/// Chooses refreshes. Pure: it touches no hardware and reads no clock.
class Planner {
public:
    Planner(const Panel& panel, const Care& care) : panel_(panel), care_(care) {}

    /// The mode must be one that the panel has. A frame with grays needs shows_grays().
    Plan plan(const History& history, const Frame& frame, Request request, Time now,
              const Reading& temperature) const;

    bool shows_grays(Mode mode, const Reading& temperature) const;

    /// Whether glass without wear would take the change by a partial refresh, at any time.
    bool needs_no_flash(const Frame& before, const Frame& after, Mode mode) const;

    /// When an idle panel is due a refresh against ghosting or for maintenance.
    /// Time before `since` is not counted as idle.
    std::optional<Time> care_due(const History& history, Time since) const;

    Duration interval() const;
    /// When the minimum interval allows a refresh.
    Time earliest(const History& history, Request request, bool partial) const;

    /// The full refresh that holds at any temperature, as far as the panel has one.
    Program safe_program() const;

    /// History::rested_at after a flash that ends `now`.
    Time rested_after_flash(const History& history, Time now) const;

private:
    bool has_proven_partial() const;
    /// How many unrequested flashes may follow each other without the interval.
    int burst() const;
    bool may_flash(const History& history, Request request, Time now) const;
    /// Before the temperature has its say. Notes its reasons in `plan`.
    Mode choose_mode(const History& history, const Frame& frame, const Changes& changes,
                     Request request, Time now, Plan& plan) const;
    /// The same for glass with sixteen grays, which also chooses the windows.
    Mode choose_shading(const History& history, const Frame& frame, const Changes& changes,
                        Request request, Time now, Plan& plan) const;
    /// The wear at which a region is cleaned instead of worn further.
    int wear_limit(const History& history, Time now) const;
    /// Unset when the temperature rules the mode out.
    std::optional<Program> program_for(Mode mode, const Reading& temperature) const;
    bool needs_cleaning(const History& history, const Plan& plan, Request request, Time now) const;

    const Panel& panel_;
    const Care& care_;
};

/// Fails, naming the modes that the panel has, unless `mode` is one of them or Auto.
void require_mode(const Panel& panel, Mode mode);

/// The warning for a mode that is unproven on the panel, or empty.
std::string doubt_about(const Panel& panel, Mode mode);

/// The inks that pictures are dithered to for a mode. `inks` stand in for the panel's.
Palette palette_for(const Panel& panel, const Palette& inks, Mode mode);
inline Palette palette_for(const Panel& panel, Mode mode) {
    return palette_for(panel, panel.inks, mode);
}

}  // namespace epd
