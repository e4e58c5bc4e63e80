// SPDX-License-Identifier: MIT
#include <map>

#include "base/error.hpp"
#include "base/items.hpp"
#include "base/json.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "epdctl/commands.hpp"
#include "panel/catalog.hpp"
#include "panel/search.hpp"

namespace epd {
namespace {

struct PanelsArguments {
    std::vector<std::string> words;
    std::string check;
    bool json = false;
};

std::vector<std::string_view> inks_of(const Panel& panel) {
    return converted(panel.inks, [](Swatch s) { return name_of(s.ink); });
}

std::vector<std::string_view> modes_of(const Panel& panel, bool only_unproven = false) {
    std::vector<std::string_view> names;
    for (const auto& [mode, recipe] : panel.modes) {
        if (!only_unproven || !recipe.unproven.empty()) {
            names.push_back(name_of(mode));
        }
    }
    return names;
}

std::string_view grade_of(const Panel& panel) {
    return grade_names.at(static_cast<std::size_t>(panel.grade));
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
        entry["grays"] = grays_of(panel);
        entry["chips"] = sectors_of(panel).size();
        entry["waveform_sets"] = panel.waveform_sets;
        entry["modes"] = modes_of(panel);
        entry["evidence"] = panel.evidence;
        entry["grade"] = grade_of(panel);
        entry["unproven"] = modes_of(panel, true);
        entry["product"] = panel.product;
        entry["note"] = panel.note;
    }
    print(Json(list).text());
}

void print_table(const std::vector<Panel>& panels) {
    constexpr const char* row = "{:<30} {:<10} {:<7} {:<4} {:<22} {:<9} {}\n";
    print(formatted(row, "ID", "CONTROLLER", "SIZE", "INKS", "MODES", "EVIDENCE", "NAME"));
    for (const Panel& panel : panels) {
        print(formatted(row, printable(panel.id), panel.chip.name,
                        formatted("{}x{}", panel.size.width, panel.size.height), panel.inks.size(),
                        modes_text(panel), grade_of(panel), printable(panel.name)));
    }
}

void print_details(const std::vector<Panel>& found, const std::vector<Panel>& all) {
    constexpr std::size_t most_detailed = 3;
    std::map<std::string, std::string> products;
    for (const Panel& panel : all) {
        if (!panel.product.empty() && find_by(found, &Panel::product, panel.product) != nullptr) {
            products[panel.product] += formatted("  {:<28} {}\n", printable(panel.id),
                                                 printable(difference_from_revisions(panel, all)));
        }
    }
    for (const auto& [product, revisions] : products) {
        print(formatted("\n{} has revisions that need their own settings:\n{}", printable(product),
                        revisions));
    }
    for (const Panel& panel :
         std::span(found).first(found.size() <= most_detailed ? found.size() : 0)) {
        print(formatted(
            "\n{} rests on: {}\n", printable(panel.id),
            printable(panel.evidence +
                      (panel.product.empty() && !panel.note.empty() ? " " + panel.note : ""))));
    }
}

std::vector<Panel> readable_panels() {
    std::vector<std::string> problems;
    std::vector<Panel> panels = Catalog().panels(problems);
    for (const std::string& problem : problems) {
        warn(formatted("{}; that panel is left out", problem));
    }
    return panels;
}

void panels(const PanelsArguments& arguments) {
    if (!arguments.check.empty() && !arguments.words.empty()) {
        throw UsageError("--check takes one file, and does not go with a filter");
    }
    const std::vector<Panel> all = arguments.check.empty()
                                       ? readable_panels()
                                       : std::vector{Catalog().panel_file(arguments.check)};
    const std::string wanted = join_as(arguments.words, " ");
    std::vector<Panel> found = all;
    for (const std::string_view word : split(wanted, ' ')) {
        std::erase_if(found, [&](const Panel& panel) { return !fits_word(panel, word); });
    }
    if (arguments.json) {
        print_json(found);
        return;
    }
    if (found.empty()) {
        fail("no panel matches {}; `epdctl panels` lists them all", quote(wanted));
    }
    print_table(found);
    if (!wanted.empty()) {
        print_details(found, all);
    }
}

}  // namespace

void add_panels(Command program) {
    Command command = program.subcommand("panels", "List the panels, or check a panel file");
    auto& arguments = command.runs(panels);
    command
        .texts("filter", arguments.words, "What the label or the shop says: 2.13 red, GDEY029T94")
        .named("WORD");
    command.flag("--json", arguments.json, "As JSON");
    command.text("--check", arguments.check, "Check this panel file").named("FILE");
}

}  // namespace epd
