// SPDX-License-Identifier: MIT
#include "emulator/report.hpp"

#include "base/json.hpp"

namespace epd::emulator {

std::string to_json(const Report& report, bool asleep) {
    const auto milliseconds = [](Duration duration) {
        return std::chrono::ceil<std::chrono::milliseconds>(duration).count();
    };
    Json json;
    json["violations"] = report.violations;
    json["warnings"] = report.warnings;
    json["bytes"] = report.counters.bytes;
    json["transfers"] = report.counters.transfers;
    json["delay_ms"] = milliseconds(report.counters.delay);
    json["busy_ms"] = milliseconds(report.counters.busy);
    json["refreshes"] = report.counters.refreshes;
    json["asleep"] = asleep;
    return json.text();
}

}  // namespace epd::emulator
