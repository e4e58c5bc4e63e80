// SPDX-License-Identifier: MIT
// What updates cost on the wire, as the emulator counts it.
#include <fmt/core.h>

#include <sstream>

#include "base/file.hpp"
#include "base/mode.hpp"
#include "base/text.hpp"
#include "bench.hpp"
#include "refresh/station.hpp"

namespace epd::test {
namespace {

std::string cost(Station& station) {
    if (const auto right = station.shows_the_frame(); !right) {
        fail("{}: {}", station.panel.id, right.message());
    }
    const emulator::Counters& counters = station.counters();
    return fmt::format("{} / {} / {}", counters.bytes, counters.transfers, counters.delay / 1ms);
}

/// The values of one line of a capture's about.txt, which has one for each step.
std::vector<std::string> per_step(const std::string& about, const std::string& key) {
    const std::size_t start = about.find('\n' + key + ": ") + key.size() + 3;
    std::istringstream line(about.substr(start, about.find('\n', start) - start));
    std::vector<std::string> values;
    for (std::string value; std::getline(line, value, ';');) {
        values.emplace_back(trim(value));
    }
    return values;
}

void print_capture(const std::filesystem::path& folder) {
    if (!std::filesystem::exists(folder)) {
        fmt::print("| {} | | the capture is missing |\n", folder.filename().string());
        return;
    }
    const std::string about = read_file(folder / "about.txt", 1 << 16);
    const auto steps = per_step(about, "steps");
    const auto bytes = per_step(about, "bytes on the wire per step");
    const auto transfers = per_step(about, "SPI transfers per step");
    const auto delays = per_step(about, "fixed delays ms per step");
    for (std::size_t i = 0; i < steps.size(); ++i) {
        fmt::print("| {} | {} | {} / {} / {} |\n", folder.filename().string(), steps[i],
                   bytes.at(i), transfers.at(i), delays.at(i));
    }
}

}  // namespace

void bench_small_change(const std::filesystem::path& captures) {
    fmt::print("\nwaveshare-2in9-v2, a 32x16 change\n\n");
    fmt::print("| Driver | Step | Bytes / transfers / fixed ms |\n|---|---|---|\n");
    Station station("waveshare-2in9-v2");
    for (const char* step : {"full, from sleep", "first partial", "partial"}) {
        station.chip.clear_report();
        station.invert(spot);
        station.refresh();
        fmt::print("| epd | {} | {} |\n", step, cost(station));
    }
    station.chip.clear_report();
    station.engine->release();
    fmt::print("| epd | sleep | {} |\n", cost(station));
    print_capture(captures / "gx-290-t94-v2-window");
    print_capture(captures / "ws-2in9-v2-partial");
}

void bench_updates_from_sleep() {
    fmt::print("\nA 32x16 change from sleep to sleep: bytes / transfers / fixed ms\n\n");
    fmt::print("| Panel | full | fast | partial | gray |\n|---|---|---|---|---|\n");
    for (const std::string& id : all_panel_ids()) {
        Station station(id);
        fmt::print("| {} |", id);
        for (const Mode mode : {Mode::Full, Mode::Fast, Mode::Partial, Mode::Gray}) {
            if (!station.panel.modes.contains(mode)) {
                fmt::print(" |");
                continue;
            }
            station.chip.clear_report();
            station.invert(spot);
            station.refresh(mode);
            station.engine->sleep();
            fmt::print(" {} |", cost(station));
        }
        fmt::print("\n");
    }
}

}  // namespace epd::test
