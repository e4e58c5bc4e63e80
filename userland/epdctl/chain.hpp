// SPDX-License-Identifier: MIT
#pragma once

#include <string>
#include <vector>

#include "base/callback.hpp"
#include "target/target.hpp"

namespace epd {

/// What the doctor has found so far. Each line is printed as it comes.
struct Findings {
    void note(std::string_view verdict, std::string_view link, std::string_view finding);
    /// Tests one link of the chain. `test` returns what it found, or fails with the fix.
    void check(std::string_view link, Callback<std::string()> test);

    std::string text;
    std::vector<Setup> setups;
};

/// Fails at the first break between the overlay and the panel. Leaves the glass alone.
void check_chain(const TargetOptions& options, Findings& findings);

}  // namespace epd
