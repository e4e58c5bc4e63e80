// SPDX-License-Identifier: MIT
#include "epdctl/target_options.hpp"

#include "base/environment.hpp"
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
    add_vcom_option(command, options.vcom);
    command.text("--trace", options.trace, "Record the traffic to a real panel").named("FILE");
    add_wiring_options(command, options.wiring);
}

std::string required(const std::string& given, const char* flag, const char* variable) {
    std::string value = given_or_variable(given, variable);
    if (value.empty()) {
        throw UsageError(formatted("{} is required, unless {} is set", flag, variable));
    }
    return value;
}

Rect checked_area(std::optional<Rect> rect, Size screen) {
    if (rect && !lies_inside(*rect, screen)) {
        throw UsageError(
            formatted("--rect {},{},{},{} is empty or reaches outside the display's {}x{}", rect->x,
                      rect->y, rect->width, rect->height, screen.width, screen.height));
    }
    return rect.value_or(whole(screen));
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

}  // namespace epd
