// SPDX-License-Identifier: MIT
#include "base/mode.hpp"
#include "base/error.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"
#include "refresh/planner.hpp"

namespace epd {
namespace {

struct ModeArguments {
    TargetOptions target;
    std::optional<Mode> mode;
};

void mode(const ModeArguments& arguments) {
    with_target(arguments.target, [&](Target& target) {
        if (!arguments.mode) {
            print(formatted("{}\n", name_of(target.mode())));
            return;
        }
        target.set_mode(*arguments.mode);
        if (const std::string doubt = doubt_about(target.panel(), *arguments.mode);
            !doubt.empty()) {
            warn(doubt);
        }
    });
}

}  // namespace

void add_mode(Command program) {
    Command command = program.subcommand("mode", "Print or set the mode for plain drawing");
    auto& arguments = command.runs(mode);
    add_mode_option(command, "mode", arguments.mode, "The new mode");
    add_target_options(command, arguments.target);
}

}  // namespace epd
