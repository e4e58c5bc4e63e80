// SPDX-License-Identifier: MIT
#include <array>

#include "base/heap.hpp"
#include "base/items.hpp"
#include "epdctl/commands.hpp"

namespace epd {
namespace {

struct Subcommand {
    std::string_view name;
    void (*add)(Command);
};

constexpr auto subcommands = std::to_array<Subcommand>({
    {"show", add_show},
    {"text", add_text},
    {"clear", add_clear},
    {"refresh", add_refresh},
    {"mode", add_mode},
    {"status", add_status},
    {"screenshot", add_screenshot},
    {"sleep", add_sleep},
    {"park", add_park},
    {"test-card", add_test_card},
    {"doctor", add_doctor},
    {"convert", add_convert},
    {"panels", add_panels},
    {"waveform", add_waveform},
    {"replay", add_replay},
});

/// To describe them all takes longer than most take to run.
void define(Command program, std::string_view first_word) {
    const bool known = find_by(subcommands, &Subcommand::name, first_word) != nullptr;
    for (const auto& [name, add] : subcommands) {
        if (!known || name == first_word) {
            add(program);
        }
    }
}

}  // namespace
}  // namespace epd

int main(int argc, char** argv) {
    epd::keep_freed_memory();
    return epd::run_program(
        "epdctl", "Shows pictures on an SPI e-paper panel and sets its modes.",
        [&](epd::Command program) { epd::define(program, argc > 1 ? argv[1] : ""); }, argc, argv);
}
