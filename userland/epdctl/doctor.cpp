// SPDX-License-Identifier: MIT
#include "epdctl/chain.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/report.hpp"
#include "epdctl/target_options.hpp"

namespace epd {
namespace {

struct DoctorArguments {
    TargetOptions target;
    std::string report;
};

void doctor(const DoctorArguments& arguments) {
    const TargetOptions options = resolve(arguments.target);
    route_of(options);  // Wrong usage must not empty the report's file.
    if (arguments.report.empty()) {
        Findings findings;
        check_chain(options, findings);
    } else {
        write_report(options, arguments.report);
    }
}

}  // namespace

void add_doctor(Command program) {
    Command command = program.subcommand(
        "doctor",
        "Find the first break between the overlay and the panel; the glass is not changed");
    auto& arguments = command.runs(doctor);
    command
        .text("--report", arguments.report,
              "Also show the test card in each mode, and write what we need to hear of it")
        .named("FILE");
    add_target_options(command, arguments.target);
}

}  // namespace epd
