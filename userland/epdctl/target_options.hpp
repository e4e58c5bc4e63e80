// SPDX-License-Identifier: MIT
#pragma once

#include <optional>

#include "cli/picture_options.hpp"
#include "target/target.hpp"

namespace epd {

void add_target_options(Command command, TargetOptions& options);

/// The value of a flag, or else of the variable that stands for it.
std::string required(const std::string& given, const char* flag, const char* variable);

/// That of --rect, or all of the screen.
Rect checked_area(std::optional<Rect> rect, Size screen);

/// Warnings and progress on standard error.
Listener terminal();

using TargetAction = std::function<void(Target&)>;

/// Runs `action` on the chosen target. Without a daemon, the panel ends asleep whatever happens.
void with_target(const TargetOptions& options, const TargetAction& action);

}  // namespace epd
