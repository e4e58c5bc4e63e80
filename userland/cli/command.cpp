// SPDX-License-Identifier: MIT
#include "cli/command.hpp"

// No option is a path for CLI11 to check.
#define CLI11_HAS_FILESYSTEM 0
#include <CLI/CLI.hpp>
#include <cerrno>

#include "base/error.hpp"
#include "base/file.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"
#include "base/toml_table.hpp"

namespace epd {
namespace {

constexpr int failed = 1;
constexpr int wrong_usage = 2;

const CLI::App& innermost(const CLI::App& app, std::string& path) {
    path += app.get_name();
    const auto chosen = app.get_subcommands();
    return chosen.empty() ? app : innermost(*chosen.front(), path += ' ');
}

/// CLI11's text, or a better one for a subcommand that is misspelt.
std::string usage_message(const CLI::App& root, const CLI::ParseError& error) {
    std::string path;
    const CLI::App& app = innermost(root, path);
    std::vector<std::string> known;
    for (const CLI::App* command : app.get_subcommands({})) {
        known.push_back(command->get_name());
    }
    std::string cause = error.what();
    if (const auto unused = app.remaining(); !known.empty() && !unused.empty()) {
        const auto near = near_matches(unused.front(), known);
        cause = formatted("\"{}\" is no command{}", unused.front(),
                          near.empty() ? "" : formatted(" (did you mean {}?)", near.front()));
    }
    return formatted("{}; see `{} --help`", cause, path);
}

}  // namespace

Option Option::required() {
    return Option(option_->required());
}

Option Option::named(const std::string& value) {
    return Option(option_->type_name(value));
}

Command Command::subcommand(const std::string& name, const std::string& help) {
    CLI::App* command = app_->add_subcommand(name, help);
    command->require_subcommand(0, 1);
    app_->require_subcommand(1);
    return Command(command);
}

void Command::group(const std::string& heading) {
    app_->option_defaults()->group(heading);
}

Option Command::text(const std::string& names, std::string& value, const std::string& help) {
    // An unset shell variable must not quietly turn into "no such option given".
    const auto not_empty = [](const std::string& text) {
        return text.empty() ? "it is empty" : "";
    };
    return Option(app_->add_option(names, value, help)->check(not_empty));
}

Option Command::texts(const std::string& names, std::vector<std::string>& values,
                      const std::string& help) {
    const bool positional = !names.starts_with('-');
    return Option(app_->add_option(names, values, help)->allow_extra_args(positional));
}

Option Command::flag(const std::string& names, bool& value, const std::string& help) {
    return Option(app_->add_flag(names, value, help));
}

Option Command::number(const std::string& names, int& value, int low, int high,
                       const std::string& help) {
    return Option(
               app_->add_option(names, value, help)->check(CLI::Range(low, high).description("")))
        .named("N");
}

Option Command::number(const std::string& names, float& value, float low, float high,
                       const std::string& help) {
    const auto take = [=, &value](float given) {
        if (!(low <= given && given <= high)) {
            throw CLI::ValidationError(names,
                                       formatted("{} is not from {} to {}", given, low, high));
        }
        value = given;
    };
    return Option(app_->add_option_function<float>(names, take, help)).named("X");
}

Option Command::parsed(const std::string& names,
                       const std::function<void(const std::string&)>& read,
                       const std::string& help) {
    const auto take = [=](const std::string& given) {
        try {
            read(given);
        } catch (const Error& error) {
            throw CLI::ValidationError(names, error.what());
        }
    };
    return Option(app_->add_option_function<std::string>(names, take, help));
}

Option Command::pick(const std::string& names, const std::vector<std::string>& words,
                     const std::function<void(std::size_t)>& chosen, const std::string& help) {
    const auto take = [=](const std::string& given) {
        const std::string word = lower(given);
        const auto found = ranges::find(words, word == "grey"     ? "gray"
                                               : word == "center" ? "centre"
                                                                  : word);
        if (found == words.end()) {
            throw CLI::ValidationError(
                names, formatted("\"{}\" is none of {}", given, join_as(words, ", ")));
        }
        chosen(found - words.begin());
    };
    return Option(app_->add_option_function<std::string>(names, take, help))
        .named(join_as(words, "|"));
}

void Command::read_settings(const std::string& path) {
    std::map<std::string, CLI::Option*> options;
    std::vector<std::string> keys{"format"};
    for (CLI::Option* option : app_->get_options()) {
        std::string key = option->get_lnames().front();
        ranges::replace(key, '-', '_');
        if (key != "help" && key != "version" && key != "settings") {
            options[key] = option;
            keys.push_back(key);
        }
    }
    const TomlTable file = TomlTable::parse(read_file(path, toml_size_limit), path, keys);
    file.check_format(1);
    for (const auto& [key, option] : options) {
        const auto value = file.find(key);
        if (!value || option->count() != 0) {
            continue;
        }
        std::vector<std::string> words;
        for (const TomlValue& item : value->one_or_list()) {
            words.push_back(item.word());
        }
        try {
            option->add_result(option->get_expected_max() > 1 ? words
                                                              : std::vector{join_as(words, ",")});
            option->run_callback();
        } catch (const CLI::ParseError& error) {
            value->fail(error.what());
        }
    }
}

std::string Command::given() const {
    std::string text;
    for (const CLI::Option* option : app_->get_options()) {
        text +=
            option->count() != 0 ? option->get_name() + join_as(option->results(), "", " {} ") : "";
    }
    return text;
}

void Command::on_run(std::function<void()> action) {
    app_->callback(std::move(action));
}

int run_program(const std::string& name, const std::string& help,
                const std::function<void(Command)>& define, int argc, const char* const* argv) {
    CLI::App app(help, name);
    try {
        app.set_version_flag("--version", name + " " EPD_VERSION);
        define(Command(&app));
        app.parse(argc, argv);
        if (std::fflush(stdout) != 0) {
            fail_errno("cannot write to standard output");
        }
        return 0;
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const CLI::ParseError& error) {
        complain(usage_message(app, error));
        return wrong_usage;
    } catch (const UsageError& error) {
        complain(error.what());
        return wrong_usage;
    } catch (const std::bad_alloc&) {
        complain("out of memory");
    } catch (const std::exception& error) {
        complain(error.what());
    }
    return failed;
}

void warn(const std::string& text) {
    complain("warning: " + text);
}

void complain(const std::string& text) {
    std::fputs(formatted("{}: {}\n", program_invocation_short_name, printable(text)).c_str(),
               stderr);
}

}  // namespace epd
