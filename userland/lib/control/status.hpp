// SPDX-License-Identifier: MIT
#pragma once

#include <string>

#include "refresh/engine.hpp"

namespace epd {

/// What only a daemon knows.
struct Activity {
    /// Empty without a daemon.
    std::string display;
    bool driving = false;
    bool pending = false;
};

std::string status_json(const Engine& engine, const Activity& activity);
std::string status_text(const Engine& engine, const Activity& activity);

/// A line for each step: its name, how long BUSY lasted, and what was expected.
std::string measurements_text(const std::vector<Measurement>& measurements);

}  // namespace epd
