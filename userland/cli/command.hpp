// SPDX-License-Identifier: MIT
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "base/error.hpp"

namespace CLI {
class App;
class Option;
}  // namespace CLI

namespace epd {

class Option {
public:
    explicit Option(CLI::Option* option) : option_(option) {}

    Option required();
    /// What the help calls the value, such as FILE.
    Option named(const std::string& value);

private:
    CLI::Option* option_;
};

/// A program or a subcommand. This is the part of CLI11 that we use, behind a header that is quick
/// to compile. As there, a name without dashes is positional.
class Command {
public:
    explicit Command(CLI::App* app) : app_(app) {}

    Command subcommand(const std::string& name, const std::string& help);
    /// The heading in the help for the options that follow.
    void group(const std::string& heading);

    Option text(const std::string& names, std::string& value, const std::string& help);
    /// May be given many times.
    Option texts(const std::string& names, std::vector<std::string>& values,
                 const std::string& help);
    Option flag(const std::string& names, bool& value, const std::string& help);
    Option number(const std::string& names, int& value, int low, int high, const std::string& help);
    Option number(const std::string& names, float& value, float low, float high,
                  const std::string& help);

    /// `read` fails with an Error if the text makes no sense.
    Option parsed(const std::string& names, const std::function<void(const std::string&)>& read,
                  const std::string& help);

    /// One of some words, in any letter case.
    template <typename Value, typename Choice = Value>
    Option choice(const std::string& names, Value& value,
                  const std::vector<std::pair<std::string, Choice>>& choices,
                  const std::string& help) {
        std::vector<std::string> words;
        words.reserve(choices.size());
        for (const auto& entry : choices) {
            words.push_back(entry.first);
        }
        return pick(
            names, words, [&value, choices](std::size_t index) { value = choices[index].second; },
            help);
    }

    /// Gives each option that has no value yet the one that a TOML file has under its name.
    void read_settings(const std::string& path);
    /// The options that have values, with those.
    std::string given() const;

    void on_run(std::function<void()> action);

    /// Makes the command run `action`, and returns the Arguments for its options to fill in.
    template <typename Arguments>
    Arguments& runs(void (*action)(const Arguments&)) {
        auto arguments = std::make_shared<Arguments>();
        on_run([arguments, action] { action(*arguments); });
        return *arguments;
    }

private:
    Option pick(const std::string& names, const std::vector<std::string>& words,
                const std::function<void(std::size_t)>& chosen, const std::string& help);

    CLI::App* app_;
};

/// Runs a program that `define` describes. Returns 0 when done, 1 on failure, 2 for wrong usage.
int run_program(const std::string& name, const std::string& help,
                const std::function<void(Command)>& define, int argc, const char* const* argv);

/// One line on standard error, after the program's name.
void complain(const std::string& text);
/// As complain(), for what did not fail.
void warn(const std::string& text);

}  // namespace epd
