// SPDX-License-Identifier: MIT
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

struct RefreshArguments {
    TargetOptions target;
    std::optional<Mode> mode;
    std::optional<Rect> rect;
};

void refresh(const RefreshArguments& arguments) {
    with_target(arguments.target, [&](Target& target) {
        const Rect area = checked_area(arguments.rect, target.size());
        const Mode mode = arguments.mode.value_or(Mode::Auto);
        target.require(mode);
        target.refresh(area, mode);
    });
}

}  // namespace

void add_refresh(Command program) {
    Command command = program.subcommand("refresh", "Show what was drawn, and wait for the glass");
    auto& arguments = command.runs(refresh);
    add_mode_option(command, "--mode", arguments.mode,
                    "full, fast and gray refresh even if nothing changed");
    add_rect_option(command, arguments.rect, "Where it was drawn");
    add_target_options(command, arguments.target);
}

}  // namespace epd
