// SPDX-License-Identifier: MIT
#include <cstdio>

#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

struct StatusArguments {
    TargetOptions target;
    bool json = false;
};

void status(const StatusArguments& arguments) {
    with_target(arguments.target,
                [&](Target& target) { std::fputs(target.status(arguments.json).c_str(), stdout); });
}

}  // namespace

void add_status(Command program) {
    Command command = program.subcommand(
        "status", "Print the mode, counts, ghosting, temperature and last error");
    auto& arguments = command.runs(status);
    command.flag("--json", arguments.json, "As JSON");
    add_target_options(command, arguments.target);
}

}  // namespace epd
