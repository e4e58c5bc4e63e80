// SPDX-License-Identifier: MIT
#include "epdctl/target_options.hpp"

#include "base/environment.hpp"
#include "base/mode.hpp"
#include "cli/wiring_options.hpp"
#include "epdctl/progress.hpp"

namespace epd {

void add_target_options(Command command, TargetOptions& options) {
    command.group(
        "Target (without any: as EPD_PANEL and the like say, or the only running display)");
    command.text("--display", options.display, "A running display: epd0, or its panel's id")
        .named("NAME");
    command.text("--panel", options.panel, "Drive this panel without a daemon; see `epdctl panels`")
        .named("ID");
    command.text("--emulate", options.emulate, "Use an emulated panel that is kept in this folder")
        .named("DIR");
    command.texts("--fault", options.faults, "Give the emulated panel a fault or a quirk")
        .named("NAME");
    command.text("--temperature", options.temperature, "Degrees Celsius, or a sensor")
        .named("SOURCE");
    command.text("--trace", options.trace, "Record the traffic to a real panel").named("FILE");
    add_wiring_options(command, options.wiring);
}

std::string required(const std::string& given, const char* flag, const char* variable) {
    std::string value = given_or_variable(given, variable);
    if (value.empty()) {
        throw UsageError(fmt::format("{} is required, unless {} is set", flag, variable));
    }
    return value;
}

Listener terminal() {
    return {.warn = warn, .while_waiting = [](const std::function<void()>& wait) {
                const Progress progress;
                wait();
            }};
}

void with_target(const TargetOptions& options, const TargetAction& action) {
    const auto target = open_target(resolve(options), terminal());
    action(*target);
    target->finish();
}

Option add_mode_option(Command command, const std::string& names, std::optional<Mode>& mode,
                       const std::string& help) {
    std::vector<std::pair<std::string, Mode>> choices;
    choices.reserve(mode_names.size());
    for (const std::string_view name : mode_names) {
        choices.emplace_back(name, *mode_named(name));
    }
    return command.choice(names, mode, choices, help);
}

}  // namespace epd
