// SPDX-License-Identifier: MIT
#include "refresh/planner.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/mode.hpp"
#include "base/ranges.hpp"
#include "picture/colour.hpp"
#include "picture/render.hpp"
#include "picture/shades.hpp"
#include "refresh/changes.hpp"
#include "refresh/shading.hpp"

namespace epd {
namespace {

/// Where the datasheet gives no interval: enough to merge a burst of drawing, short enough not to
/// look like a fault.
constexpr Duration default_interval = 10s;

/// Glass without a proven partial flashes for every change. Waveshare advises this interval, in the
/// precautions of its manuals.
constexpr Duration flashing_interval = 180s;
/// So that a program's start, or a quick correction, is not held up by it.
constexpr int flashing_burst = 3;

/// Why a partial refresh would not give a right picture, or empty.
std::string_view obstacle_to_partial(const Recipe& recipe, const History& history,
                                     const Changes& changes) {
    if (!history.glass) {
        return "what is on the glass is not known";
    }
    if (has_grays(*history.glass, whole(history.glass->size()))) {
        return "the glass holds grays";
    }
    if (history.slow_flash) {
        return "this may be colour glass, which a partial refresh would harm";
    }
    if (recipe.mono_only && !ranges::all_of(history.glass->pixels(), is_neutral)) {
        return "the glass holds colour";
    }
    return changes.black_and_white ? "" : "the change is not black and white alone";
}

std::string temperature_note(const Panel& panel, Mode mode, const Program& instead,
                             const Reading& temperature) {
    std::string cause = formatted("the temperature is unknown ({})", temperature.error);
    if (!temperature.celsius && temperature.error.empty()) {
        cause = formatted("{} mode needs a temperature on this glass, and there is no sensor",
                          name_of(mode));
    }
    if (const auto celsius = temperature.celsius) {
        const TemperatureRange rated = panel.temperature;
        cause = formatted("{:.1f} C is outside the range of {}", *celsius,
                          rated.holds(*celsius)
                              ? formatted("{} mode", name_of(mode))
                              : formatted("the panel, {:g} to {:g} C", rated.low, rated.high));
    }
    if (instead.table != nullptr) {
        return cause + "; the panel has only a full refresh for room temperature, so that is used";
    }
    return cause + (instead.recipe == &panel.modes.at(mode)
                        ? "; the picture may be poor"
                        : ", so the panel's own full refresh is used");
}

}  // namespace

Plan Planner::plan(const History& history, const Frame& frame, Request request, Time now,
                   const Reading& temperature) const {
    Changes changes;
    if (history.glass) {
        changes = compare(*history.glass, frame, request.within);
        if (changes.boxes.empty() && !request.redraw) {
            return {};
        }
    }

    Plan plan;
    const Mode mode = choose_mode(history, frame, changes, request, now, plan);
    plan.program = program_for(mode, temperature);
    if (!plan.program) {
        plan = {.program = safe_program()};
        plan.note = temperature_note(panel_, mode, *plan.program, temperature);
    } else if (plan.note.empty()) {
        plan.note = doubt_about(panel_, mode);
    }

    if (plan.program->mode == Mode::Partial && !panel_.chip.has_shades()) {
        plan.windows = gather(plan.changes);
    }
    plan.not_before = earliest(history, request, !plan.flashes());
    return plan;
}

Mode Planner::choose_mode(const History& history, const Frame& frame, const Changes& changes,
                          Request request, Time now, Plan& plan) const {
    if (panel_.chip.has_shades()) {
        return choose_shading(history, frame, changes, request, now, plan);
    }
    const bool chosen = request.mode == Mode::Auto;
    if (chosen && has_grays(frame, whole(frame.size()))) {
        return Mode::Gray;
    }
    if (chosen ? !has_proven_partial() : request.mode != Mode::Partial) {
        return chosen ? Mode::Full : request.mode;
    }
    plan.changes = changes.boxes;
    std::string_view obstacle =
        obstacle_to_partial(panel_.modes.at(Mode::Partial), history, changes);
    if (obstacle.empty() && needs_cleaning(history, plan, request, now)) {
        obstacle = "the ghosting budget is spent";
    }
    if (!obstacle.empty() && !chosen) {
        plan.note = formatted("{}, so the refresh is full", obstacle);
    }
    if (!obstacle.empty() || request.redraw) {
        return Mode::Full;
    }
    if (chosen && replaces_most(*history.glass, frame, changes)) {
        if (may_flash(history, request, now)) {
            return Mode::Full;
        }
        plan.spends_budget = true;
    }
    return Mode::Partial;
}

Mode Planner::choose_shading(const History& history, const Frame& frame, const Changes& changes,
                             Request request, Time now, Plan& plan) const {
    if (!history.glass && request.mode == Mode::Partial) {
        plan.note = "what is on the glass is not known, so the refresh is full";
    }
    const bool chosen = request.mode == Mode::Auto;
    const bool cleans =
        chosen && request.redraw && !request.urgent && history.worst_wear() >= care_.ghost_budget;
    if (!history.glass || request.mode == Mode::Full ||
        (request.redraw && request.mode != Mode::Gray && !cleans)) {
        return Mode::Full;
    }
    if (chosen && replaces_most(*history.glass, frame, changes)) {
        if (may_flash(history, request, now)) {
            return Mode::Full;
        }
        plan.spends_budget = true;
    }
    std::vector<Rect> cleaned;
    for (int y = 0; cleans && y < history.wear.height(); ++y) {
        for (int x = 0; x < history.wear.width(); ++x) {
            if (history.wear.at(x, y) >= care_.ghost_budget) {
                cleaned.push_back(region_at(x, y, frame.size()));
            }
        }
    }
    const int limit = request.mode == Mode::Gray ? 0 : wear_limit(history, now);
    ranges::copy_if(changes.boxes, std::back_inserter(cleaned), [&](Rect box) {
        return history.wear.at(box.x / region_side, box.y / region_side) >= limit;
    });
    Shading shading = plan_shading(frame, changes.boxes, cleaned);
    plan.changes = changes.boxes;
    plan.windows = std::move(shading.quick);
    plan.shaded = std::move(shading.shaded);
    // Gray mode was named, and nothing has changed.
    if (plan.flashes()) {
        plan.shaded = {whole(frame.size())};
    }
    return plan.windows.empty() ? Mode::Gray : Mode::Partial;
}

bool Planner::shows_grays(Mode mode, const Reading& temperature) const {
    if (panel_.chip.has_shades()) {
        return true;
    }
    const auto gray = panel_.modes.find(Mode::Gray);
    return gray != panel_.modes.end() &&
           (mode == Mode::Gray || (mode == Mode::Auto && gray->second.unproven.empty())) &&
           program_for(Mode::Gray, temperature);
}

bool Planner::needs_no_flash(const Frame& before, const Frame& after, Mode mode) const {
    History fresh;
    fresh.glass = before;
    fresh.wear = Raster<std::uint16_t>(regions_of(before.size()));
    Plan plan;
    return !care_.strict &&
           (choose_mode(fresh, after, compare(before, after), {mode}, {}, plan) == Mode::Partial ||
            !plan.flashes());
}

std::optional<Time> Planner::care_due(const History& history, Time since) const {
    if (!history.glass || history.parked) {
        return std::nullopt;
    }
    const Time last = history.last_refresh.value_or(since);
    Time due;
    bool flashes = true;
    if (last > since && history.worst_wear() >= care_.ghost_budget) {
        due = last + care_.pause;
        flashes = !panel_.chip.has_shades();
    } else if (care_.maintain_after > 0s) {
        due = std::max(last, since) + care_.maintain_after;
    } else {
        return std::nullopt;
    }
    return std::max(due, earliest(history, {}, !flashes));
}

Duration Planner::interval() const {
    return care_.full_interval.value_or(panel_.refresh_interval.value_or(
        has_proven_partial() ? default_interval : flashing_interval));
}

bool Planner::has_proven_partial() const {
    const auto partial = panel_.modes.find(Mode::Partial);
    return partial != panel_.modes.end() && partial->second.unproven.empty();
}

int Planner::burst() const {
    const bool stated = care_.full_interval || panel_.refresh_interval;
    return stated || has_proven_partial() ? 1 : flashing_burst;
}

Time Planner::rested_after_flash(const History& history, Time now) const {
    const Time owed = std::max(history.rested_at.value_or(now), now) + interval();
    return std::min(owed, now + burst() * interval());
}

bool Planner::may_flash(const History& history, Request request, Time now) const {
    return care_.strict || earliest(history, request, false) <= now;
}

std::optional<Program> Planner::program_for(Mode mode, const Reading& temperature) const {
    const Recipe& recipe = panel_.modes.at(mode);
    const auto celsius = temperature.celsius;
    if (!temperature.error.empty() || (celsius && !recipe.temperature.holds(*celsius))) {
        return std::nullopt;
    }
    // Room temperature is assumed only for glass that is made for it.
    if (!celsius && mode != Mode::Full && !panel_.temperature.holds(room_temperature)) {
        return std::nullopt;
    }
    if (!recipe.waveform) {
        return Program{mode, &recipe};
    }
    const WaveformTable* table = table_for(*recipe.waveform, celsius);
    return table ? std::optional(Program{mode, &recipe, table}) : std::nullopt;
}

Program Planner::safe_program() const {
    const Recipe& recipe = panel_.fallback ? *panel_.fallback : panel_.modes.at(Mode::Full);
    return {Mode::Full, &recipe, recipe.waveform ? &recipe.waveform->tables.front() : nullptr};
}

bool Planner::needs_cleaning(const History& history, const Plan& plan, Request request,
                             Time now) const {
    int wear = 0;
    for (const Rect box : plan.changes) {
        wear = std::max<int>(wear, history.wear.at(box.x / region_side, box.y / region_side));
    }
    // The interval outranks the cap: ghosting fades, and the datasheet's limit guards the glass.
    return may_flash(history, request, now) && wear >= wear_limit(history, now);
}

int Planner::wear_limit(const History& history, Time now) const {
    const bool paused = !history.last_refresh || now - *history.last_refresh >= care_.pause;
    return paused ? care_.ghost_budget : care_.ghost_cap;
}

Time Planner::earliest(const History& history, Request request, bool partial) const {
    if (!care_.strict && (partial || request.urgent)) {
        return Time::min();
    }
    const auto last = care_.strict ? history.last_refresh : history.last_flash;
    if (!last) {
        return Time::min();
    }
    if (care_.strict) {
        return *last + interval();
    }
    return history.rested_at.value_or(*last + interval()) - (burst() - 1) * interval();
}

void require_mode(const Panel& panel, Mode mode) {
    if (mode == Mode::Auto || panel.modes.contains(mode)) {
        return;
    }
    std::string modes = "auto";
    for (const auto& entry : panel.modes) {
        modes += formatted(", {}", name_of(entry.first));
    }
    fail("{} has no {} mode; it has {}", panel.id, name_of(mode), modes);
}

std::string doubt_about(const Panel& panel, Mode mode) {
    const auto recipe = panel.modes.find(mode);
    if (recipe == panel.modes.end() || recipe->second.unproven.empty()) {
        return {};
    }
    return formatted("{} mode is unproven on {}: {}", name_of(mode), panel.id,
                     recipe->second.unproven);
}

Palette palette_for(const Panel& panel, const Palette& inks, Mode mode) {
    if (panel.chip.has_shades() && mode != Mode::Partial) {
        return shade_palette(inks);
    }
    return mode == Mode::Gray ? gray_palette(inks) : inks;
}

}  // namespace epd
