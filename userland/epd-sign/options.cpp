// SPDX-License-Identifier: MIT
#include "epd-sign/options.hpp"

#include <sys/stat.h>

#include <cctype>
#include <cmath>

#include "base/duration.hpp"
#include "base/file.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "base/toml_table.hpp"
#include "cli/picture_options.hpp"
#include "cli/text_options.hpp"
#include "cli/wiring_options.hpp"

namespace epd::sign {
namespace {

Duration read_time(const std::string& given) {
    std::string text = lower(trim(given));
    const bool days = text.ends_with('d');
    if (days) {
        text.back() = 'h';
    } else if (text.ends_with('m')) {
        text += "in";
    } else if (!text.empty() && std::isdigit(static_cast<unsigned char>(text.back())) != 0) {
        text += 's';
    }
    const double length = parse_duration(text).value_or(0) * (days ? 24 : 1);
    if (!(length >= Duration(100ms).count() && length <= Duration(24h * 366).count())) {
        fail("{} is no time from 0.1s to 366d, such as 30s, 5min or 2h", quote(given));
    }
    return Duration(std::llround(length));
}

bool is_header(std::string_view line) {
    const std::size_t colon = line.find(':');
    return colon != 0 && colon != line.npos && line.find(' ') > colon && printable(line) == line;
}

void check_name(const char* option, const std::string& name, std::string_view others) {
    const auto allowed = [others](unsigned char c) {
        return std::isalnum(c) != 0 || others.find(static_cast<char>(c)) != others.npos;
    };
    if (!ranges::all_of(name, allowed)) {
        throw UsageError(formatted("{} takes only letters, digits and any of {}, not {}", option,
                                   others, quote(name)));
    }
}

void add_source_options(Command command, Options& options) {
    command.group("Source (one of the first four)");
    command.text("--url", options.url, "Fetch a picture on a schedule").named("URL");
    command.text("--folder", options.folder, "Show its pictures in turn").named("DIR");
    command.text("--trmnl", options.trmnl, "Be a device of this TRMNL server").named("URL");
    command.text("--mqtt", options.mqtt, "Follow a broker: mqtt://HOST or mqtts://HOST")
        .named("URL");
    command
        .parsed(
            "--every", [&options](const std::string& text) { options.every = read_time(text); },
            "Such as 30s or 2h; without it, 10min or what TRMNL says")
        .named("TIME");
    command.flag("--once", options.once, "Show one picture and end");
    command.flag("--shuffle", options.shuffle, "Go through the folder in a random order");
}

void add_network_options(Command command, Options& options) {
    command.group("Network");
    command.texts("--header", options.headers, "For --url and --trmnl; may be repeated")
        .named("'NAME: VALUE'");
    command
        .texts("--allow-host", options.allowed_hosts,
               "Fetch from here when a message says so; may be repeated")
        .named("HOST[:PORT]");
    command.text("--ca", options.ca_file, "Trust these certificates, not the system's")
        .named("FILE");
    command
        .parsed(
            "--timeout", [&options](const std::string& text) { options.timeout = read_time(text); },
            "For a whole fetch; without it, 60s")
        .named("TIME");
    command.text("--id", options.id, "Without it, the host's name, or for TRMNL its MAC address")
        .named("NAME");
    command.texts("--group", options.groups, "MQTT: also follow this group; may be repeated")
        .named("NAME");
    command.text("--prefix", options.prefix, "MQTT: topics start with this; without it, epd")
        .named("TOPIC");
    command.text("--discovery", options.discovery, "Home Assistant's prefix, or none")
        .named("TOPIC");
}

}  // namespace

void add_options(Command command, Options& options) {
    command.text("--settings", options.settings_file, "TOML with these options' names; flags win")
        .named("FILE");
    command.text("--secrets", options.secrets_file, "TOML with user, password, token or headers")
        .named("FILE");
    command.text("--state", options.state_folder, "Where the sign remembers its place")
        .named("DIR");
    add_mode_option(command, "--mode", options.mode, "How to refresh");
    add_source_options(command, options);
    add_network_options(command, options);
    add_picture_options(command, options.picture);
    add_text_options(command, options.text, options.ink);
    command.group(
        "Target (without any: as EPD_PANEL and the like say, or the only running display)");
    command.text("--display", options.display, "A running display").named("NAME");
    command.text("--panel", options.panel, "Drive this panel without a daemon").named("ID");
    command.text("--board", options.board, "Its board's name or file").named("NAME");
    add_vcom_option(command, options.vcom);
    command.text("--emulate", options.emulate, "Keep an emulated panel in this folder")
        .named("DIR");
}

void complete(Command command, Options& options) {
    if (!options.settings_file.empty()) {
        command.read_settings(options.settings_file);
    }
    options.summary = command.given();
    if (ranges::count(std::array{options.url, options.folder, options.trmnl, options.mqtt}, "") !=
        3) {
        throw UsageError("give one of --url, --folder, --trmnl and --mqtt; see `epd-sign --help`");
    }
    if (!ranges::all_of(options.headers, is_header)) {
        throw UsageError("--header takes 'NAME: VALUE', on one line");
    }
    check_name("--id", options.id, options.mqtt.empty() ? "_-:" : "_-");
    check_name("--prefix", options.prefix, "_-/");
    check_name("--discovery", options.discovery, "_-/");
    for (const std::string& group : options.groups) {
        check_name("--group", group, "_-/");
    }
    if (!options.ca_file.empty() && ::access(options.ca_file.c_str(), R_OK) != 0) {
        fail_errno("cannot open {}", options.ca_file);
    }
    if (const std::string& path = options.secrets_file; !path.empty()) {
        options.secrets = parse_secrets(read_file(path, toml_size_limit), path);
        if (struct stat file{}; ::stat(path.c_str(), &file) == 0 && (file.st_mode & S_IROTH) != 0) {
            warn(formatted("everyone can read {0}; run: chmod o-r {0}", path));
        }
    }
}

Secrets parse_secrets(std::string_view bytes, const std::string& origin) try {
    const TomlTable file =
        TomlTable::parse(bytes, origin, {"format", "user", "password", "token", "headers"});
    file.check_format(1);
    const auto text_of = [&file](std::string_view key) {
        const auto value = file.find(key);
        return value ? value->text() : "";
    };
    Secrets secrets{text_of("user"), text_of("password"), text_of("token")};
    if (const auto headers = file.find("headers")) {
        for (const TomlValue& header : headers->list()) {
            if (!is_header(secrets.headers.emplace_back(header.text()))) {
                header.fail("no header");
            }
        }
    }
    return secrets;
} catch (const Error& error) {
    // Only "FILE:LINE" is kept of it.
    const std::string_view cause = error.what();
    fail(R"({}: secrets are written in UTF-8, as format = 1, user = "...", password = "...", )"
         R"(token = "..." and headers = ["NAME: VALUE"])",
         cause.substr(0, cause.find(": ", origin.size())));
}

}  // namespace epd::sign
