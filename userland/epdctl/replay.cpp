// SPDX-License-Identifier: MIT
#include "emulator/replay.hpp"

#include "emulator/folder.hpp"
#include "emulator/model_of.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"
#include "panel/catalog.hpp"

namespace epd {
namespace {

struct ReplayArguments {
    std::string trace;
    std::string panel;
    std::string folder;
    std::vector<std::string> faults;
};

void replay(const ReplayArguments& arguments) {
    // All input is checked before the folder is touched.
    const Panel panel = Catalog().panel(required(arguments.panel, "--panel", "EPD_PANEL"));
    const std::string path = required(arguments.folder, "--emulate", "EPD_EMULATE");
    const Trace trace = load_trace(arguments.trace);
    emulator::Quirks quirks;
    emulator::Faults faults;
    for (const std::string& fault : arguments.faults) {
        emulator::apply_setting(fault, quirks, faults);
    }

    emulator::Folder folder(path, emulator::model_of(panel));
    folder.forget_host();
    folder.emulator().quirks() = quirks;
    folder.emulator().faults() = faults;
    emulator::replay(trace, folder.emulator(), folder.bus());
    for (const std::string& warning : folder.emulator().report().warnings) {
        warn(warning);
    }
    folder.finish();
}

}  // namespace

void add_replay(Command program) {
    Command command = program.subcommand("replay", "Play a trace into an emulated panel");
    auto& arguments = command.runs(replay);
    command.text("trace", arguments.trace, "Plain or gzipped").required().named("FILE");
    command.text("--panel", arguments.panel, "See `epdctl panels`").named("ID");
    command.text("--emulate", arguments.folder, "The folder that keeps the emulated panel")
        .named("DIR");
    command.texts("--fault", arguments.faults, "Give the emulated panel a fault or a quirk")
        .named("NAME");
}

}  // namespace epd
