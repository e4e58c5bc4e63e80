// SPDX-License-Identifier: MIT
#include "control/status.hpp"

#include <algorithm>

#include "base/format.hpp"
#include "base/json.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

constexpr std::array counted_modes = {Mode::Full, Mode::Fast, Mode::Partial, Mode::Gray};

std::string_view state_of(const Engine& engine, const Activity& activity) {
    if (activity.driving) {
        return "busy";
    }
    return engine.controller().awake() ? "awake" : "asleep";
}

std::uint64_t count_of(const History& history, Mode mode) {
    return history.refreshes.contains(mode) ? history.refreshes.at(mode) : 0;
}

std::int64_t seconds_to_next_flash(const Engine& engine) {
    return std::chrono::ceil<std::chrono::seconds>(engine.time_to_next_flash()).count();
}

Json text_or_null(const std::string& text) {
    return text.empty() ? Json() : Json(text);
}

std::string temperature_text(const Engine& engine) {
    const Thermometer& thermometer = engine.settings().thermometer;
    const Reading& reading = engine.temperature();
    if (thermometer.absent()) {
        return "no sensor; room temperature is assumed";
    }
    const std::string value = reading.celsius         ? formatted("{:.1f} C", *reading.celsius)
                              : reading.error.empty() ? "not read yet"
                                                      : reading.error;
    return printable(formatted("{} (source {}, offset {:+g})", value, describe(thermometer),
                               thermometer.offset));
}

}  // namespace

std::string status_json(const Engine& engine, const Activity& activity) {
    const History& history = engine.history();
    const Settings& settings = engine.settings();
    const Reading& reading = engine.temperature();
    Json status;
    status["display"] = text_or_null(activity.display);
    status["panel"] = engine.panel().id;
    status["mode"] = name_of(history.mode);
    status["state"] = state_of(engine, activity);
    status["idle"] = !activity.driving && !activity.pending;
    status["glass_known"] = history.glass.has_value();
    for (const Mode mode : counted_modes) {
        status["refreshes"][name_of(mode)] = count_of(history, mode);
    }
    status["ghosting"]["worst"] = history.worst_wear();
    status["ghosting"]["budget"] = settings.care.ghost_budget;
    status["ghosting"]["cap"] = settings.care.ghost_cap;
    status["temperature"]["celsius"] = reading.celsius;
    status["temperature"]["source"] = describe(settings.thermometer);
    status["temperature"]["offset"] = settings.thermometer.offset;
    status["temperature"]["error"] = text_or_null(reading.error);
    status["next_full_refresh_s"] = seconds_to_next_flash(engine);
    status["last_error"] = text_or_null(history.last_error);
    return status.text();
}

std::string measurements_text(const std::vector<Measurement>& measurements) {
    const auto milliseconds = [](Duration length) { return formatted("{} ms", length / 1ms); };
    std::string text;
    for (const auto& [expected, seen] : measurements) {
        std::string measured =
            seen.answer == Observation::Answer::None ? "no answer" : milliseconds(seen.took);
        if (seen.answer == Observation::Answer::Edge) {
            measured = "under " + milliseconds(std::max<Duration>(seen.took, 1ms));
        }
        text += formatted("  {:<22}{:<16}{}\n", expected.step, seen.released ? measured : "stuck",
                          expected.usual > 0s ? "about " + milliseconds(expected.usual)
                                              : "under " + milliseconds(expected.limit));
    }
    return text;
}

std::string status_text(const Engine& engine, const Activity& activity) {
    const History& history = engine.history();
    const Care& care = engine.settings().care;
    std::string text;
    const auto row = [&text](std::string_view name, std::string_view value) {
        text += formatted("{:<13}{}\n", name, value);
    };
    if (!activity.display.empty()) {
        row("display", activity.display);
    }
    row("panel", engine.panel().id);
    row("mode", name_of(history.mode));
    row("state",
        formatted("{}{}", state_of(engine, activity),
                  activity.pending && !activity.driving ? ", with a picture to show" : ""));
    row("glass", history.glass ? "known" : "not known");
    std::string counts;
    for (const Mode mode : counted_modes) {
        counts += formatted("{}{} {}", counts.empty() ? "" : ", ", count_of(history, mode),
                            name_of(mode));
    }
    row("refreshes", counts);
    row("ghosting", formatted("{} of a budget of {} in the worst region (cap {})",
                              history.worst_wear(), care.ghost_budget, care.ghost_cap));
    const std::int64_t wait = seconds_to_next_flash(engine);
    row("next refresh",
        wait == 0
            ? "may start at once"
            : formatted("a full one is due in {} s at the earliest, unless it is asked for", wait));
    row("temperature", temperature_text(engine));
    row("last error", history.last_error.empty() ? "none" : printable(history.last_error));
    return text;
}

}  // namespace epd
