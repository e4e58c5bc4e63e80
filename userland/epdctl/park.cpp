// SPDX-License-Identifier: MIT
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

void park(const TargetOptions& options) {
    with_target(options, &Target::park);
}

}  // namespace

void add_park(Command program) {
    Command command = program.subcommand("park", "White, then deep sleep: the state for storage");
    add_target_options(command, command.runs(park));
}

}  // namespace epd
