// SPDX-License-Identifier: MIT
#include "panel/catalog.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/items.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "base/toml_table.hpp"
#include "panel/inks.hpp"

namespace epd {
namespace fs = std::filesystem;

namespace {

constexpr const char* built_in_mark = ".toml (built in)";

bool is_toml(const fs::path& path) {
    return lower(path.extension().string()) == ".toml";
}

bool is_path(std::string_view name) {
    return is_toml(name) || name.find('/') != std::string_view::npos;
}

template <typename Value>
std::vector<std::string> keys_of(const std::map<std::string, Value>& map) {
    std::vector<std::string> keys;
    keys.reserve(map.size());
    for (const auto& entry : map) {
        keys.push_back(entry.first);
    }
    return keys;
}

/// `ids` maps each id and alias, in lower case, to its id.
[[noreturn]] void fail_unknown_panel(const std::string& name,
                                     const std::map<std::string, std::string>& ids) {
    std::vector<std::string> near;
    for (const std::string& match : near_matches(name, keys_of(ids))) {
        if (!is_among(ids.at(match), near)) {
            near.push_back(ids.at(match));
        }
    }
    fail("unknown panel {}; {}`epdctl panels` lists them all", quote(name),
         near.empty() ? "" : formatted("did you mean {}? ", join(near, " or ")));
}

}  // namespace

struct Catalog::Entry {
    std::string id;
    /// Empty for a built-in file.
    fs::path path;
    std::string_view built_in;

    static Entry at(const fs::path& path) { return {lower(path.stem().string()), path}; }

    static Entry of(const BuiltIn& file) {
        return {.id = std::string(file.id), .built_in = file.text};
    }

    std::string origin() const { return path.empty() ? id + built_in_mark : path.string(); }
    std::string read() const {
        return path.empty() ? std::string(built_in) : read_file(path, toml_size_limit);
    }
};

fs::path config_folder() {
    const char* folder = std::getenv("EPD_CONFIG_DIR");
    return folder != nullptr && *folder != '\0' ? folder : "/etc/epd";
}

Catalog::Catalog(fs::path folder) : folder_(std::move(folder)) {}

Panel Catalog::panel(std::string_view name) const {
    if (is_path(name)) {
        return panel_file(name);
    }
    const std::string wanted = lower(trim(name));
    if (const auto entry = entry_called("panels", wanted)) {
        return load_panel(*entry);
    }
    // A copied file brings the original's aliases along. They stay with the original.
    if (auto found = indexed_panel(&BuiltIn::aliases, wanted, [&](const Panel& panel) {
            return std::ranges::count(panel.aliases, wanted, lower) != 0;
        })) {
        return *std::move(found);
    }
    std::map<std::string, std::string> ids;
    std::vector<std::string> ignored;
    for (const Panel& known : panels(ignored)) {
        ids[known.id] = known.id;
        for (const std::string& alias : known.aliases) {
            ids.emplace(lower(alias), known.id);
        }
    }
    fail_unknown_panel(std::string(name), ids);
}

std::optional<Panel> Catalog::inky_panel(int variant) const {
    return indexed_panel(
        &BuiltIn::variants, std::to_string(variant),
        [variant](const Panel& panel) { return is_among(variant, panel.inky_variants); });
}

std::optional<Panel> Catalog::indexed_panel(std::string_view BuiltIn::* index,
                                            const std::string& word,
                                            Callback<bool(const Panel&)> fits) const {
    std::vector<Entry> candidates;
    const std::string item = ' ' + word + ' ';
    for (const BuiltIn& file : built_in_files()) {
        if ((file.*index).find(item) != std::string_view::npos) {
            candidates.push_back(find(file.kind, file.id));
        }
    }
    for (const auto& [id, entry] : users_entries("panels")) {
        candidates.push_back(entry);
    }
    for (const Entry& entry : candidates) {
        try {
            if (Panel panel = load_panel(entry); fits(panel)) {
                return panel;
            }
        } catch (const Error&) {
            continue;  // A bad file disables only itself.
        }
    }
    return std::nullopt;
}

Panel Catalog::panel_file(const fs::path& path) const {
    return load_panel(Entry::at(path));
}

Wiring Catalog::board(std::string_view name) const {
    const Entry entry = find("boards", name);
    return parse_board(entry.read(), entry.origin());
}

std::string Catalog::waveform_text(std::string_view name) const {
    std::error_code ignored;
    return (fs::is_regular_file(name, ignored) ? Entry::at(name) : find("waveforms", name)).read();
}

std::vector<Panel> Catalog::panels(std::vector<std::string>& problems) const {
    std::vector<Panel> loaded;
    for (const auto& [id, entry] : entries("panels")) {
        try {
            loaded.push_back(load_panel(entry));
        } catch (const Error& error) {
            problems.emplace_back(error.what());
        }
    }
    return loaded;
}

Catalog::Entries Catalog::entries(std::string_view kind) const {
    Entries found = users_entries(kind);
    for (const BuiltIn& file : built_in_files()) {
        if (file.kind == kind) {
            found.emplace(file.id, Entry::of(file));
        }
    }
    return found;
}

Catalog::Entries Catalog::users_entries(std::string_view kind) const {
    Entries found;
    std::error_code error;
    for (const fs::directory_entry& item : fs::directory_iterator(folder_ / kind, error)) {
        const fs::path& path = item.path();
        if (is_toml(path) && !path.filename().string().starts_with('.')) {
            const Entry entry = Entry::at(path);
            found[entry.id] = entry;
        }
    }
    // Passing over a folder that cannot be read could put a built-in file in an override's place.
    if (error == std::errc::permission_denied) {
        fail_permission(folder_ / kind);
    }
    return found;
}

std::optional<Catalog::Entry> Catalog::entry_called(std::string_view kind, const std::string& id,
                                                    std::string_view except) const {
    const Entries users = users_entries(kind);
    if (const auto own = users.find(id); own != users.end() && own->second.origin() != except) {
        return own->second;
    }
    const auto files = built_in_files();
    const auto file = ranges::find_if(
        files, [&](const BuiltIn& one) { return one.id == id && one.kind == kind; });
    return file == files.end() ? std::nullopt : std::optional(Entry::of(*file));
}

Catalog::Entry Catalog::find(std::string_view kind, std::string_view name,
                             std::string_view from) const {
    if (is_path(name)) {
        return Entry::at(fs::path(from).parent_path() / name);
    }
    const auto entry = entry_called(kind, lower(trim(name)), from);
    if (!entry) {
        fail("unknown {} {}; {}", kind.substr(0, kind.size() - 1), quote(name),
             suggest(name, keys_of(entries(kind))));
    }
    return *entry;
}

Panel Catalog::load_panel(const Entry& entry) const {
    constexpr int most_bases = 8;
    int bases = 0;
    const auto part = [this](std::string_view kind, const TomlValue& name) {
        const std::string text = name.text();
        try {
            // An owner's change to one panel must not reach the built-in ones that stand on it.
            const bool shipped = kind == "panels" && name.origin().ends_with(built_in_mark);
            const Entry file = shipped ? Catalog("/nonexistent").find(kind, text)
                                       : find(kind, text, name.origin());
            return std::pair(file.read(), file.origin());
        } catch (const Error& error) {
            name.fail(error.what());
        }
    };
    const PanelParts parts{
        .waveform =
            [this](const TomlValue& name) {
                const Entry file = find("waveforms", name.text(), name.origin());
                return parse_waveform(file.read(), file.origin());
            },
        .inks =
            [&](const TomlValue& name) {
                const auto [bytes, origin] = part("palettes", name);
                return read_inks(palette_inks(bytes, origin));
            },
        .base =
            [&](const TomlValue& name) {
                if (++bases > most_bases) {
                    name.fail(formatted("the bases go round in a circle, or are more than {}",
                                        most_bases));
                }
                const auto [bytes, origin] = part("panels", name);
                return read_panel_table(bytes, origin, parts);
            }};
    return parse_panel(entry.id, read_panel_table(entry.read(), entry.origin(), parts), parts);
}

}  // namespace epd
