// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "base/callback.hpp"
#include "base/wiring.hpp"
#include "panel/built_in.hpp"
#include "panel/panel.hpp"

namespace epd {

/// $EPD_CONFIG_DIR, or /etc/epd.
std::filesystem::path config_folder();

/// The built-in descriptions, and those in the panels/, boards/, palettes/ and waveforms/ of a
/// folder, which add to them or override them. A look-up by id reads only the files that it needs.
class Catalog {
public:
    explicit Catalog(std::filesystem::path folder = config_folder());

    /// By id or alias in any letter case, or from a path that ends in ".toml". The error for an
    /// unknown name offers near matches. Boards and waveforms likewise.
    Panel panel(std::string_view name) const;
    Panel panel_file(const std::filesystem::path& path) const;
    /// The one that an Inky's EEPROM names so.
    std::optional<Panel> inky_panel(int variant) const;
    Wiring board(std::string_view name) const;
    /// The bytes of a waveform file, for parse_waveform(). Any name that exists is a path.
    std::string waveform_text(std::string_view name) const;

    /// Every panel that loads, by id. A file that does not adds its error to `problems`.
    std::vector<Panel> panels(std::vector<std::string>& problems) const;

private:
    /// A built-in file, or one on disk.
    struct Entry;
    /// By id. `kind` is the subfolder.
    using Entries = std::map<std::string, Entry>;

    Entries entries(std::string_view kind) const;
    Entries users_entries(std::string_view kind) const;
    /// Passes over the file whose origin is `except`, so that a file can build on the one it
    /// replaces.
    std::optional<Entry> entry_called(std::string_view kind, const std::string& id,
                                      std::string_view except = {}) const;
    /// `from` is the origin of the file that has the name.
    Entry find(std::string_view kind, std::string_view name, std::string_view from = {}) const;
    /// The first that `fits`, of the built-in ones whose `index` has `word`, and then of the
    /// user's.
    std::optional<Panel> indexed_panel(std::string_view BuiltIn::* index, const std::string& word,
                                       Callback<bool(const Panel&)> fits) const;
    Panel load_panel(const Entry& entry) const;

    std::filesystem::path folder_;
};

/// A palette file: the seen colours for the inks of `inks`.
Palette load_palette(const std::filesystem::path& path, const Palette& inks);

/// One GPIO line, or a list with at most one for each chip.
std::vector<TomlValue> listed_lines(const TomlValue& value);

/// Reads and checks the bytes of a board file. `origin` names it in errors.
Wiring parse_board(std::string_view bytes, std::string_view origin);

}  // namespace epd
