// SPDX-License-Identifier: MIT
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

void clear(const TargetOptions& options) {
    with_target(options, &Target::clear);
}

}  // namespace

void add_clear(Command program) {
    Command command = program.subcommand("clear", "Make the glass white, with a full refresh");
    add_target_options(command, command.runs(clear));
}

}  // namespace epd
