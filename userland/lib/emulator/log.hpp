// SPDX-License-Identifier: MIT
#pragma once

#include <set>
#include <string>

#include "base/format.hpp"
#include "emulator/report.hpp"

namespace epd::emulator {

/// Keeps a Report within its bounds.
class Log {
public:
    template <typename... Args>
    void violation(Pattern<Args...> pattern, const Args&... args) {
        blame(report_.violations, formatted_from(pattern, {args...}));
    }
    template <typename... Args>
    void warning(Pattern<Args...> pattern, const Args&... args) {
        blame(report_.warnings, formatted_from(pattern, {args...}));
    }
    /// A violation that nothing excuses.
    void harm(const std::string& text) { add(report_.violations, text); }
    /// That of a further chip joins the one that the chips before it have begun.
    void add_refresh(Refresh refresh, std::size_t chip = 0);

    /// While set, nothing is held against the host.
    void excuse(bool excused) { excused_ = excused; }
    void set_place(std::string place) { place_ = std::move(place); }
    void clear();

    Counters& counters() { return report_.counters; }
    const Report& report() const { return report_; }

private:
    void blame(std::vector<std::string>& list, const std::string& text);
    void add(std::vector<std::string>& list, const std::string& text);

    Report report_;
    std::set<std::string> said_;
    std::string place_;
    bool excused_ = false;
};

}  // namespace epd::emulator
