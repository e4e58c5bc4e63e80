// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "base/units.hpp"
#include "cli/command.hpp"
#include "picture/options.hpp"
#include "text/stencil.hpp"

namespace epd::sign {

/// What must appear in no log and in no list of processes.
struct Secrets {
    std::string user;
    std::string password;
    /// TRMNL's key.
    std::string token;
    std::vector<std::string> headers;
};

struct Options {
    std::string url;
    std::string folder;
    std::string trmnl;
    std::string mqtt;
    std::optional<Duration> every;
    bool once = false;
    bool shuffle = false;

    std::vector<std::string> headers;
    std::vector<std::string> allowed_hosts;
    std::string ca_file;
    Duration timeout = 60s;
    std::string id;
    std::vector<std::string> groups;
    std::string prefix = "epd";
    std::string discovery = "homeassistant";

    std::string settings_file;
    std::string secrets_file;
    std::string state_folder;

    std::string display;
    std::string panel;
    std::string board;
    std::string emulate;
    std::string vcom;
    std::optional<Mode> mode;
    PictureOptions picture;
    TextStyle text;
    std::optional<Rgb> ink;

    Secrets secrets;
    /// All that was chosen, to tell whether a picture would come out as it did last time.
    std::string summary;
};

void add_options(Command command, Options& options);

/// Reads the settings and the secrets into the options that add_options() was given, and checks
/// them.
void complete(Command command, Options& options);

/// Its errors quote nothing of the file.
Secrets parse_secrets(std::string_view bytes, const std::string& origin);

}  // namespace epd::sign
