// SPDX-License-Identifier: MIT
#include "cli/picture_options.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/target_options.hpp"
#include "picture/render.hpp"
#include "refresh/planner.hpp"

namespace epd {
namespace {

struct TestCardArguments {
    TargetOptions target;
    std::optional<Mode> mode;
    std::optional<Turn> turn;
    bool mirror = false;
};

void show_card(const TestCardArguments& arguments) {
    with_target(arguments.target, [&](Target& target) {
        const Mode mode = arguments.mode.value_or(Mode::Full);
        target.require(mode);
        const Orientation orientation{
            rotation_in(arguments.turn ? arguments.turn : target.settings().framing.turn),
            arguments.mirror};
        const Frame card = test_card(rotate(target.size(), orientation.rotation),
                                     palette_for(target.panel(), mode));
        target.show(orient(card, orientation), mode);
    });
}

}  // namespace

void add_test_card(Command program) {
    Command command =
        program.subcommand("test-card", "Show a card that proves edges, inks and turn");
    auto& arguments = command.runs(show_card);
    add_mode_option(command, "--mode", arguments.mode, "How to refresh; full without it");
    add_rotation_option(command, arguments.turn);
    command.flag("--mirror", arguments.mirror, "Flip left to right, before turning");
    add_target_options(command, arguments.target);
}

}  // namespace epd
