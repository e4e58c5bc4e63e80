// SPDX-License-Identifier: MIT
#include "desk.hpp"

#include <fmt/core.h>

#include <sstream>

#include "emulator/replay.hpp"

namespace epd::test {

emulator::Model small_glass(const std::string& chip) {
    Palette inks = {{Ink::Black, {20, 20, 20}}, {Ink::White, {200, 200, 190}}};
    // Their codes depend on the glass.
    if (chip == "UC8159" || chip == "four-ink") {
        inks.insert(inks.end(), {{Ink::Red}, {Ink::Yellow}});
    }
    return {.id = "small", .chip = chip, .size = {16, 2}, .inks = inks, .otp = {{Mode::Full, 3s}}};
}

Trace trace_of(std::string_view script) {
    std::string text;
    std::istringstream steps{std::string(script)};
    for (std::string step; std::getline(steps, step, ';');) {
        std::istringstream words(step);
        std::string word;
        if (!(words >> word) || word.size() != 2) {
            text += step + '\n';
            continue;
        }
        text += "cmd " + word + "\ndata";
        while (words >> word) {
            for (int left = word.size() > 2 ? std::stoi(word.substr(3)) : 1; left > 0; --left) {
                text += ' ' + word.substr(0, 2);
            }
        }
        text += '\n';
    }
    return parse_trace(text, "script");
}

std::string Desk::play(const std::string& script) {
    emulator::replay(trace_of(script), chip);
    return glass();
}

std::string Desk::glass() {
    std::string text;
    for (int y = 0; y < chip.glass().height(); ++y) {
        text += y > 0 ? "/" : "";
        for (const Ink ink : chip.glass().row(y)) {
            text += ink == Ink::Black ? '#' : ink == Ink::White ? '.' : name_of(ink).front();
        }
    }
    return text;
}

Bytes Desk::ask(std::uint8_t code, std::size_t count) {
    Bytes reply(count);
    chip.command(code);
    chip.read(reply);
    return reply;
}

std::string Desk::complaints() {
    std::string text;
    for (const std::string& violation : chip.report().violations) {
        text += "violation: " + violation + '\n';
    }
    for (const std::string& warning : chip.report().warnings) {
        text += "warning: " + warning + '\n';
    }
    return text;
}

std::string ssd_partial_table(int frames) {
    return fmt::format("32 00*12 80 00*11 40 00*35 {:02x} 00*83 22*6 00*3;", frames);
}

std::string uc_partial_tables() {
    return "00 3f; 20 00 19 00 00 00 01 00*38; 21 00 19 00 00 00 01 00*36;"
           "22 80 19 00 00 00 01 00*36; 23 40 19 00 00 00 01 00*36; 24 00 19 00 00 00 01 00*36;";
}

}  // namespace epd::test
