// SPDX-License-Identifier: MIT
#include "captures.hpp"

#include <sstream>

#include "base/text.hpp"
#include "bus/trace_recorder.hpp"
#include "desk.hpp"
#include "emulator/model_of.hpp"
#include "refresh/engine.hpp"

namespace epd::test {

std::set<std::string> admitted_differences(const std::string& panel, Mode mode) {
    std::string text =
        read_file(EPD_SOURCE_DIR "/userland/data/panels/" + panel + ".toml", 1 << 16);
    for (std::size_t at = 0; (at = text.find("\n#   ", at)) != std::string::npos;) {
        text.replace(at, 4, "");
    }
    const std::string start = fmt::format("# Differs, {} mode,", name_of(mode));
    std::set<std::string> admitted;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);) {
        if (!line.starts_with(start)) {
            continue;
        }
        const std::size_t colon = line.find(':');
        EXPECT_LT(colon, line.size() - 20) << "no source: " << line;
        std::istringstream items(line.substr(start.size(), colon - start.size()));
        for (std::string item; std::getline(items, item, ',');) {
            admitted.emplace(trim(item));
        }
    }
    return admitted;
}

std::pair<emulator::Refresh, std::string> our_update(const Panel& panel, Mode mode) {
    Desk desk(emulator::model_of(panel));
    std::string trace;
    TraceRecorder recorder(desk.chip, desk.clock, [&](std::string_view line) { trace += line; });
    const double celsius = std::min(room_temperature, panel.temperature.high);
    Engine engine(panel, {.thermometer = {.kind = Thermometer::Kind::Fixed, .fixed = celsius}},
                  recorder, desk.clock, {}, [](const std::string&) {});
    Frame frame(panel.size, Ink::White);
    engine.show_now(frame, Mode::Full);
    engine.release();
    trace.clear();
    frame.fill({8, 8, 16, 16}, Ink::Black);
    engine.show_now(frame, mode);
    engine.release();
    return {desk.chip.report().refreshes.back(), trace};
}

void Captures::SetUp() {
    if (!is_directory(shared_folder())) {
        GTEST_SKIP() << "the reference material in ../shared is missing";
    }
    std::vector<std::string> problems;
    const std::vector<Panel> panels = Catalog("/nonexistent").panels(problems);
    for (const char* folder : {"captures", "catalog/captures"}) {
        for (const auto& entry : std::filesystem::directory_iterator(shared_folder() / folder)) {
            if (entry.is_directory() &&
                std::ranges::count(panels, about(entry.path(), "panel"), &Panel::id) != 0) {
                all.insert(entry.path());
            }
        }
    }
    ASSERT_GE(all.size(), 47U);
}

std::filesystem::path Captures::capture_of(const Reference& reference) const {
    const auto first = shared_folder() / "captures" / reference.capture;
    return exists(first) ? first : shared_folder() / "catalog/captures" / reference.capture;
}

}  // namespace epd::test
