// SPDX-License-Identifier: MIT
#include "panel/catalog.hpp"

#include <algorithm>
#include <cstdlib>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/text.hpp"
#include "base/toml_table.hpp"
#include "panel/built_in.hpp"

namespace epd {
namespace fs = std::filesystem;

namespace {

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
        if (std::ranges::count(near, ids.at(match)) == 0) {
            near.push_back(ids.at(match));
        }
    }
    fail("unknown panel {}; {}`epdctl panels` lists them all", quote(name),
         near.empty() ? "" : fmt::format("did you mean {}? ", join(near, " or ")));
}

}  // namespace

struct Catalog::Entry {
    std::string id;
    /// Empty for a built-in file.
    fs::path path;
    std::string_view built_in;

    static Entry at(const fs::path& path) { return {lower(path.stem().string()), path}; }

    std::string origin() const { return path.empty() ? id + ".toml (built in)" : path.string(); }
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
    const Entries files = entries("panels");
    if (const auto file = files.find(wanted); file != files.end()) {
        return load_panel(file->second);
    }
    std::map<std::string, std::string> ids;
    std::vector<std::string> ignored;
    for (const Panel& known : panels(ignored)) {
        ids[known.id] = known.id;
        for (const std::string& alias : known.aliases) {
            // A copied file brings the original's aliases along. They stay with the original.
            if (files.at(known.id).path.empty() || !ids.contains(lower(alias))) {
                ids[lower(alias)] = known.id;
            }
        }
    }
    if (!ids.contains(wanted)) {
        fail_unknown_panel(std::string(name), ids);
    }
    return load_panel(files.at(ids.at(wanted)));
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
    Entries found;
    for (const BuiltIn& file : built_in_files()) {
        if (file.kind == kind) {
            found[std::string(file.id)] = {.id = std::string(file.id), .built_in = file.text};
        }
    }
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

Catalog::Entry Catalog::find(std::string_view kind, std::string_view name) const {
    if (is_path(name)) {
        return Entry::at(name);
    }
    const Entries files = entries(kind);
    const auto file = files.find(lower(trim(name)));
    if (file == files.end()) {
        fail("unknown {} {}; {}", kind.substr(0, kind.size() - 1), quote(name),
             suggest(name, keys_of(files)));
    }
    return file->second;
}

Panel Catalog::load_panel(const Entry& entry) const {
    return parse_panel(entry.id, entry.read(), entry.origin(), [&](const std::string& name) {
        const Entry file =
            is_path(name) ? Entry::at(entry.path.parent_path() / name) : find("waveforms", name);
        return parse_waveform(file.read(), file.origin());
    });
}

}  // namespace epd
