// SPDX-License-Identifier: MIT
#include "epd-sign/notebook.hpp"

#include "base/environment.hpp"
#include "base/file.hpp"

namespace epd::sign {
namespace {

std::filesystem::path notebook_folder(const Options& options) {
    for (const auto& [given, variable] : {std::pair{options.state_folder, "STATE_DIRECTORY"},
                                          {options.emulate, "EPD_EMULATE"},
                                          {"", "EPD_STATE_DIR"}}) {
        if (const std::string folder = given_or_variable(given, variable); !folder.empty()) {
            return folder;
        }
    }
    const std::string state = given_or_variable({}, "XDG_STATE_HOME");
    return (state.empty() ? given_or_variable({}, "HOME") + "/.local/state" : state) + "/epd";
}

/// One for each source and screen.
std::string notebook_name(const Options& options, const Glass& glass) {
    const std::string folder =
        options.folder.empty() ? "" : std::filesystem::absolute(options.folder).string();
    return formatted("sign-{}.json", crc_of(options.url + folder + options.trmnl + options.mqtt +
                                            options.id + options.display + glass.info().panel));
}

}  // namespace

Notebook::Notebook(const Options& options, Glass& glass)
    : options_(options),
      glass_(glass),
      path_(notebook_folder(options) / notebook_name(options, glass)) {
    if (::access(path_.c_str(), F_OK) != 0) {
        return;
    }
    try {
        notes_ = read_json(read_file(path_, 1 << 20), path_.string());
    } catch (const Error& error) {
        warn(formatted("{}; the sign starts afresh", error.what()));
        return;
    }
    if (const std::string format = notes_["format"]; format != "1") {
        fail("{} is not in format 1; update epd-sign, or remove the file", path_.string());
    }
    if (notes_["circumstances"] != circumstances()) {
        std::erase_if(notes_, [](const auto& note) { return note.first.starts_with("shown "); });
    }
}

std::string Notebook::get(const std::string& key) const {
    const auto note = notes_.find(key);
    return note != notes_.end() ? note->second : "";
}

void Notebook::set(const std::string& key, const std::string& value) {
    changed_ |= std::exchange(notes_[key], value) != value;
}

void Notebook::save() {
    if (!changed_) {
        return;
    }
    Json json;
    for (const auto& [key, value] : notes_) {
        json[key] = value;
    }
    json["format"] = 1;
    json["circumstances"] = circumstances();
    try {
        std::error_code reported_by_the_write;
        std::filesystem::create_directories(path_.parent_path(), reported_by_the_write);
        // It may hold TRMNL's key.
        replace_file(path_, json.text(), 0600);
        changed_ = false;
    } catch (const Error& error) {
        complaints_.add(formatted("{}; the sign will not remember its place", error.what()));
    }
}

std::string Notebook::circumstances() {
    return crc_of(options_.summary) + glass_.digest();
}

}  // namespace epd::sign
