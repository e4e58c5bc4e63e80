// SPDX-License-Identifier: MIT
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

void sleep(const TargetOptions& options) {
    with_target(options, &Target::sleep);
}

}  // namespace

void add_sleep(Command program) {
    Command command = program.subcommand("sleep", "Enter deep sleep now, keeping the picture");
    add_target_options(command, command.runs(sleep));
}

}  // namespace epd
