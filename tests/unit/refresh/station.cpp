// SPDX-License-Identifier: MIT
#include "refresh/station.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>
#include <set>

#include "emulator/model_of.hpp"
#include "panel/catalog.hpp"
#include "picture/xrgb.hpp"

namespace epd::test {
namespace {

const std::vector<Panel>& all_panels() {
    static const std::vector<Panel> panels = [] {
        std::vector<std::string> problems;
        std::vector<Panel> found = Catalog("/nonexistent").panels(problems);
        for (Panel& panel : found) {
            panel.vcom = test_vcom;
        }
        return found;
    }();
    return panels;
}

/// How finely panels are told apart. By their paths, chips that differ only in their figures count
/// as one.
enum class By { Family, Paths, Chip };

/// What a panel's modes take the driver through.
std::vector<std::string> traits_of(const Panel& panel, By by) {
    const Chip& chip = panel.chip;
    const int family = static_cast<int>(chip.family);
    const std::string paths = fmt::format(
        "{} {} {} {} {} {} {} {}", family, chip.forerunner, static_cast<int>(chip.windows),
        chip.pixel_bits, chip.refreshes_window, chip.repeats_last_partial,
        static_cast<int>(panel.split.addressing), chip.whole_frames);
    std::vector<std::string> traits;
    traits.reserve(panel.modes.size());
    for (const auto& [mode, recipe] : panel.modes) {
        std::string& trait =
            traits.emplace_back(fmt::format("{} {}", family, static_cast<int>(mode)));
        if (by >= By::Paths) {
            trait += fmt::format(" {} {} {}", paths, recipe.restarts, panel.after_power_on.empty());
        }
        if (by >= By::Chip) {
            trait += fmt::format(" {} {} {} {}", chip.name, recipe.waveform.has_value(),
                                 panel.inks.size() > 2, panel.bottom_up && mode == Mode::Partial);
        }
    }
    return traits;
}

/// The smallest panel with each trait.
std::vector<std::string> one_of_each_kind(By by) {
    std::vector<const Panel*> panels;
    std::ranges::transform(all_panels(), std::back_inserter(panels),
                           [](auto& panel) { return &panel; });
    std::ranges::sort(panels, {}, [](const Panel* panel) {
        return std::pair(panel->size.width * panel->size.height, panel->id);
    });
    std::set<std::string> covered;
    std::vector<std::string> found;
    for (const Panel* panel : panels) {
        if (std::ranges::count_if(traits_of(*panel, by), [&](const std::string& trait) {
                return covered.insert(trait).second;
            }) > 0) {
            found.push_back(panel->id);
        }
    }
    return found;
}

}  // namespace

const std::vector<std::string>& all_panel_ids() {
    static const std::vector<std::string> ids = [] {
        std::vector<std::string> found;
        std::ranges::transform(all_panels(), std::back_inserter(found), &Panel::id);
        return is_brief() ? one_of_each_kind(By::Paths) : found;
    }();
    return ids;
}

const std::vector<std::string>& swept_panel_ids() {
    static const std::vector<std::string> ids =
        one_of_each_kind(is_brief() ? By::Family : By::Chip);
    return std::getenv("EPD_SOAK") != nullptr ? all_panel_ids() : ids;
}

const Panel& panel_called(std::string_view id) {
    return all_panels().at(std::ranges::find(all_panels(), id, &Panel::id) - all_panels().begin());
}

std::string name_after_panel(const testing::TestParamInfo<std::string>& info) {
    std::string name = info.param;
    std::ranges::replace(name, '-', '_');
    return name;
}

Station::Station(const std::string& id, const Settings& chosen, const emulator::Quirks& quirks)
    : panel(panel_called(id)),
      settings(chosen),
      chip(emulator::model_of(panel), clock, quirks),
      wanted(panel.size, Ink::White),
      framebuffer_(wanted.pixels().size(), to_xrgb(nominal(Ink::White))) {
    chip.quirks().pull_up = panel.chip.idles_high() && !panel.chip.has_shades();
    chip.quirks().vcom = test_vcom;
    if (settings.thermometer.kind == Thermometer::Kind::Unset &&
        !panel.temperature.holds(room_temperature)) {
        settings.thermometer = {.kind = Thermometer::Kind::Fixed, .fixed = panel.temperature.high};
    }
    restart();
}

void Station::restart(Rotation rotation) {
    const Warn warn = [this](const std::string& line) { log.push_back(line); };
    presenter.reset();
    engine.emplace(panel, settings, wire, clock, StatePlace{state_file()}, warn);
    presenter.emplace(
        *engine, clock, rotation,
        [this](std::uint64_t marker, int error) { results[marker] = error; }, warn);
    if (std::exchange(rotation_, rotation) != rotation) {
        const Size turned = size();
        for (int y = 0; y < turned.height; ++y) {
            for (int x = 0; x < turned.width; ++x) {
                set(x, y, wanted_at(x, y));
            }
        }
    }
    if (drawn_) {
        damage(whole(size()));
    }
}

// Written out here, so that the product's own rotation is not its own judge.
Ink& Station::wanted_at(int x, int y) {
    const int last_x = panel.size.width - 1;
    const int last_y = panel.size.height - 1;
    x = settings.mirror ? size().width - 1 - x : x;
    switch (rotation_) {
    case Rotation::Quarter:
        return wanted.at(last_x - y, x);
    case Rotation::Half:
        return wanted.at(last_x - x, last_y - y);
    case Rotation::ThreeQuarters:
        return wanted.at(y, last_y - x);
    case Rotation::None:
        break;
    }
    return wanted.at(x, y);
}

void Station::set(int x, int y, Ink ink) {
    wanted_at(x, y) = ink;
    framebuffer_[y * size().width + x] = to_xrgb(nominal(ink));
}

void Station::paint(Rect area, Ink ink) {
    for (int y = area.y; y < bottom(area); ++y) {
        for (int x = area.x; x < right(area); ++x) {
            set(x, y, ink);
        }
    }
    drawn_ = true;
    damage(area);
}

void Station::invert(Rect area) {
    for (int y = area.y; y < bottom(area); ++y) {
        for (int x = area.x; x < right(area); ++x) {
            set(x, y, wanted_at(x, y) == Ink::Black ? Ink::White : Ink::Black);
        }
    }
    drawn_ = true;
    damage(area);
}

void Station::type_in(Rect area) {
    const int place = typed_++ % (area.width * area.height);
    invert({area.x + place % area.width, area.y + place / area.width, 1, 1});
}

bool Station::step(Time limit) {
    const auto deadline = presenter->deadline();
    if (!deadline || *deadline > limit) {
        return false;
    }
    clock.sleep(std::max(*deadline - clock.now(), Duration{}));
    presenter->run();
    return true;
}

int Station::refresh(Mode mode) {
    results.clear();
    presenter->request(std::array{mode}, ++marker_);
    const Time limit = clock.now() + 1h;
    while (!results.contains(marker_) && step(limit)) {
    }
    return results.at(marker_);
}

void Station::pass(Duration duration) {
    const Time limit = clock.now() + duration;
    while (step(limit)) {
    }
    clock.sleep(std::max(limit - clock.now(), Duration{}));
}

void Station::settle() {
    const Time limit = clock.now() + 1h;
    while (!presenter->idle() && step(limit)) {
    }
}

testing::AssertionResult Station::shows_the_frame() {
    const emulator::Report& report = chip.report();
    if (!report.violations.empty()) {
        return testing::AssertionFailure() << "violation: " << report.violations.front();
    }
    if (!report.warnings.empty()) {
        return testing::AssertionFailure() << "warning: " << report.warnings.front();
    }
    if (chip.glass() == wanted) {
        return testing::AssertionSuccess();
    }
    const auto pixels = chip.glass().pixels();
    const auto index = std::ranges::mismatch(pixels, wanted.pixels()).in1 - pixels.begin();
    return testing::AssertionFailure()
           << "the glass is " << name_of(pixels[index]) << ", not "
           << name_of(wanted.pixels()[index]) << ", at " << index % wanted.width() << ','
           << index / wanted.width() << (log.empty() ? "" : "; " + log.back());
}

std::uint64_t Station::count(Mode mode) const {
    const auto& counts = engine->history().refreshes;
    return counts.contains(mode) ? counts.at(mode) : 0;
}

}  // namespace epd::test
