// SPDX-License-Identifier: MIT
#include <algorithm>
#include <charconv>
#include <cmath>

#include "base/error.hpp"
#include "base/json.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "epdctl/commands.hpp"
#include "panel/catalog.hpp"

namespace epd {
namespace {

struct PanelsArguments {
    std::vector<std::string> words;
    std::string check;
    bool json = false;
};

std::vector<std::string_view> inks_of(const Panel& panel) {
    std::vector<std::string_view> names(panel.inks.size());
    std::ranges::transform(panel.inks, names.begin(), [](Swatch s) { return name_of(s.ink); });
    return names;
}

std::vector<std::string_view> modes_of(const Panel& panel) {
    std::vector<std::string_view> names(panel.modes.size());
    std::ranges::transform(panel.modes, names.begin(),
                           [](const auto& entry) { return name_of(entry.first); });
    return names;
}

bool matches(const Panel& panel, std::string word) {
    word = lower(word);
    const auto [width, height] = panel.size;
    if (word == fmt::format("{}x{}", width, height) ||
        word == fmt::format("{}x{}", height, width)) {
        return true;
    }
    // A diagonal, such as 2.13, 4" or 7.5in.
    double inches = 0;
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), inches);
    const std::string_view unit = std::string_view(word).substr(end - word.data());
    if (error == std::errc{} && inches < 100 &&
        (unit.empty() || unit == "\"" || unit == "in" || unit == "inch")) {
        return std::abs(panel.inches - inches) < 0.055;
    }
    const std::string about = fmt::format("{} {} {} {}", panel.id, panel.name, panel.chip.name,
                                          join_as(panel.aliases, " "));
    return lower(about).find(word) != std::string::npos;
}

void print_json(const std::vector<Panel>& panels) {
    std::vector<Json> list;
    for (const Panel& panel : panels) {
        Json& entry = list.emplace_back();
        entry["id"] = panel.id;
        entry["name"] = panel.name;
        entry["aliases"] = panel.aliases;
        entry["controller"] = panel.chip.name;
        entry["width"] = panel.size.width;
        entry["height"] = panel.size.height;
        entry["inks"] = inks_of(panel);
        entry["modes"] = modes_of(panel);
        entry["evidence"] = panel.evidence;
    }
    fmt::print("{}", Json(list).text());
}

void print_table(const std::vector<Panel>& panels) {
    constexpr std::string_view row = "{:<30} {:<10} {:<7} {:<4} {:<22} {}\n";
    fmt::print(row, "ID", "CONTROLLER", "SIZE", "INKS", "MODES", "NAME");
    for (const Panel& panel : panels) {
        fmt::print(row, printable(panel.id), panel.chip.name,
                   fmt::format("{}x{}", panel.size.width, panel.size.height), panel.inks.size(),
                   join_as(modes_of(panel), ","), printable(panel.name));
    }
}

std::vector<Panel> listed(const std::vector<std::string>& words) {
    std::vector<std::string> problems;
    std::vector<Panel> panels = Catalog().panels(problems);
    for (const std::string& problem : problems) {
        warn(fmt::format("{}; that panel is left out", problem));
    }
    for (const std::string& word : words) {
        std::erase_if(panels, [&](const Panel& panel) { return !matches(panel, word); });
    }
    return panels;
}

void panels(const PanelsArguments& arguments) {
    if (!arguments.check.empty() && !arguments.words.empty()) {
        throw UsageError("--check takes one file, and does not go with a filter");
    }
    const std::vector<Panel> found = arguments.check.empty()
                                         ? listed(arguments.words)
                                         : std::vector{Catalog().panel_file(arguments.check)};
    if (arguments.json) {
        print_json(found);
    } else if (found.empty()) {
        fail("no panel matches {}; `epdctl panels` lists them all",
             quote(join(arguments.words, " ")));
    } else {
        print_table(found);
    }
}

}  // namespace

void add_panels(Command program) {
    Command command = program.subcommand("panels", "List the panels, or check a panel file");
    auto& arguments = command.runs(panels);
    command.texts("filter", arguments.words, "A size (2.13, 122x250), or part of a name")
        .named("WORD");
    command.flag("--json", arguments.json, "As JSON");
    command.text("--check", arguments.check, "Check this panel file").named("FILE");
}

}  // namespace epd
