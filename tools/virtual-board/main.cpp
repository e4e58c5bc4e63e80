// SPDX-License-Identifier: MIT
#include <algorithm>
#include <climits>
#include <iostream>

#include "base/error.hpp"
#include "base/poll.hpp"
#include "cli/command.hpp"
#include "header.hpp"
#include "skipping_clock.hpp"

namespace epd {
namespace {

struct Arguments {
    int wire = -1;
    Hat hat = Hat::Waveshare;
    std::vector<std::string> panels;
    std::vector<std::string> folders;
};

/// Answers one line, "SLOT COMMAND". The caller sends the next only after the answer.
bool obey(std::deque<Slot>& slots) {
    std::size_t slot = 0;
    std::string command;
    if (!std::getline(std::cin >> slot >> std::ws, command)) {
        return false;
    }
    std::cout << slots.at(slot).obey(command) << '\n' << std::flush;
    return true;
}

void run(const Arguments& arguments) {
    if (arguments.panels.size() != arguments.folders.size()) {
        throw UsageError("give one --out for each --panel");
    }
    SkippingClock clock;
    std::deque<Slot> slots;
    for (std::size_t i = 0; i < arguments.panels.size(); ++i) {
        slots.emplace_back(arguments.panels[i], arguments.folders[i], clock);
    }
    Header header(Fd(arguments.wire), slots, arguments.hat);

    for (;;) {
        const std::optional<Time> due = header.report_edges();
        std::ranges::for_each(slots, &Slot::update_preview);
        const auto [guest, caller] = poll_for(
            due ? std::optional(*due - clock.now()) : std::nullopt, header.fd(), STDIN_FILENO);
        if (guest.revents != 0) {
            header.serve();
        }
        if (caller.revents != 0) {
            if (!obey(slots)) {
                return;
            }
            header.rewire();
        }
    }
}

void define(Command program) {
    auto& arguments = program.runs(run);
    program.number("--wire", arguments.wire, 0, INT_MAX, "The socket to the guest's board")
        .named("FD")
        .required();
    program.choice<Hat>("--hat", arguments.hat,
                        {{"waveshare", Hat::Waveshare}, {"inky", Hat::Inky}},
                        "The first panel's pins");
    program.texts("--panel", arguments.panels, "For the next chip select").named("ID");
    program.texts("--out", arguments.folders, "Where that panel's files go").named("DIR");
}

}  // namespace
}  // namespace epd

int main(int argc, char** argv) {
    return epd::run_program("epd-virtual-board", "Emulated panels for a guest of tools/vm.",
                            epd::define, argc, argv);
}
