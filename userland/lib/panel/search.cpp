// SPDX-License-Identifier: MIT
#include "panel/search.hpp"

#include <cctype>
#include <charconv>
#include <cmath>

#include "base/items.hpp"
#include "base/mode.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

bool is_word_letter(char letter) {
    return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_';
}

bool has_whole_word(std::string_view text, std::string_view word) {
    for (auto at = text.find(word); at != std::string_view::npos; at = text.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || !is_word_letter(text[at - 1])) &&
            (end == text.size() || !is_word_letter(text[end]))) {
            return true;
        }
    }
    return false;
}

/// Such as 2.13, 2,13, 4" or 7.5inch.
std::optional<double> diagonal_in(std::string word) {
    ranges::replace(word, ',', '.');
    double inches = 0;
    const auto [end, error] =
        std::from_chars(word.data(), word.data() + word.size(), inches, std::chars_format::fixed);
    const std::string_view unit = std::string_view(word).substr(end - word.data());
    const bool known = is_among(unit, std::array{"", "\"", "''", "in", "inch", "-inch"});
    return error == std::errc{} && inches < 100 && known ? std::optional(inches) : std::nullopt;
}

std::string inks_text(const Panel& panel) {
    const auto names = converted(panel.inks, [](Swatch s) { return name_of(s.ink); });
    return join_as(names, " ");
}

std::string size_text(const Panel& panel) {
    return formatted("{}x{}", panel.size.width, panel.size.height);
}

}  // namespace

bool fits_word(const Panel& panel, std::string_view given) {
    std::string word = lower(given);
    std::erase_if(word, [](char letter) { return letter == '(' || letter == ')'; });
    // Every shop's title has some of these.
    if (is_among(word, std::array{"", "inch", "e-paper", "epaper", "e-ink", "eink", "hat", "hat+",
                                  "display", "module"})) {
        return true;
    }
    if (word == size_text(panel) ||
        word == formatted("{}x{}", panel.size.height, panel.size.width)) {
        return true;
    }
    if (const auto inches = diagonal_in(word)) {
        return std::abs(panel.inches - *inches) < 0.055;
    }
    const std::string names = lower(formatted("{} {} {} {}", panel.id, panel.name, panel.chip.name,
                                              join_as(panel.aliases, " ")));
    // A letter or a revision, as in "2.13 B V4".
    if (word.size() <= 2) {
        return has_whole_word(names, word);
    }
    // One driver may serve several panels, and be the alias of only one.
    const bool is_driver =
        word.starts_with("epd") &&
        has_whole_word(lower(panel.evidence.substr(0, panel.evidence.find('.'))), word);
    return names.find(word) != std::string::npos || is_driver ||
           (word != "black" && has_whole_word(inks_text(panel), word));
}

std::string modes_text(const Panel& panel) {
    std::vector<std::string> names;
    names.reserve(panel.modes.size());
    for (const auto& [mode, recipe] : panel.modes) {
        names.push_back(formatted("{}{}", name_of(mode), recipe.unproven.empty() ? "" : "?"));
    }
    return join_as(names, ",");
}

std::string difference_from_revisions(const Panel& panel, std::span<const Panel> all) {
    using Trait = std::string (*)(const Panel&);
    constexpr std::array<Trait, 4> traits = {
        [](const Panel& one) { return std::string(one.chip.name); }, size_text, inks_text,
        modes_text};
    std::vector<std::string> own;
    for (const Trait trait : traits) {
        if (ranges::any_of(all, [&](const Panel& other) {
                return other.product == panel.product && trait(other) != trait(panel);
            })) {
            own.push_back(trait(panel));
        }
    }
    const std::string text = own.empty() ? "other register values" : join_as(own, "; ");
    return panel.note.empty() ? text : text + ". " + panel.note;
}

}  // namespace epd
