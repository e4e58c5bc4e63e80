// SPDX-License-Identifier: MIT
#include "captures.hpp"

#include <fmt/core.h>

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

Update our_update(const Panel& panel, Mode mode, const Frame& frame) {
    Desk desk(emulator::model_of(panel));
    std::string trace;
    TraceRecorder recorder(desk.chip, desk.clock, [&](std::string_view line) { trace += line; });
    const double celsius = std::min(room_temperature, panel.temperature.high);
    Engine engine(panel, {.thermometer = {.kind = Thermometer::Kind::Fixed, .fixed = celsius}},
                  recorder, desk.clock, {}, [](const std::string&) {});
    if (mode == Mode::Partial) {
        engine.show_now(Frame(panel.size, Ink::White), Mode::Full);
        engine.release();
        trace.clear();
    }
    engine.show_now(frame, mode);
    engine.release();
    return {desk.chip.report(), desk.chip.glass(), trace};
}

Update our_update(const Panel& panel, Mode mode) {
    Frame frame(panel.size, Ink::White);
    frame.fill({8, 8, 16, 16}, Ink::Black);
    return our_update(panel, mode, frame);
}

void Captures::SetUp() {
    if (!is_directory(shared_folder())) {
        GTEST_SKIP() << "the reference material in ../shared is missing";
    }
    for (const auto& entry : std::filesystem::directory_iterator(shared_folder() / "captures")) {
        if (entry.is_directory()) {
            all.insert(entry.path());
        }
    }
    std::set<std::string> kinds;
    for (const auto& entry :
         std::filesystem::directory_iterator(shared_folder() / "catalog/captures")) {
        if (is_brief() && !kinds.insert(about(entry.path(), "controller")).second) {
            continue;
        }
        all.insert(entry.path());
        add_references(entry.path());
    }
    ASSERT_GE(all.size(), is_brief() ? 60U : 297U);
}

void Captures::add_references(const std::filesystem::path& capture) {
    const std::string name = capture.filename();
    if (std::ranges::count(references, name, &Reference::capture) != 0) {
        return;
    }
    const std::string id = about(capture, "panel");
    const Panel panel = panel_called(id);
    const bool gx = name.starts_with("gx-");
    const auto add = [&](Mode mode, std::size_t earlier = 0) {
        references.push_back(
            {name, panel.id, mode, earlier, false, !gx || panel.grade == Grade::FieldDriver});
    };
    if (gx && name.ends_with("-window")) {
        add(Mode::Partial);
        if (!name.ends_with("-mono-window")) {
            add(name.ends_with("-fast-window") ? Mode::Fast : Mode::Full, 2);
        }
    } else {
        add(name.ends_with("-fast")      ? Mode::Fast
            : name.ends_with("-partial") ? Mode::Partial
            : name.ends_with("-grey4")   ? Mode::Gray
                                         : Mode::Full);
    }
}

std::filesystem::path Captures::capture_of(const Reference& reference) const {
    const auto first = shared_folder() / "captures" / reference.capture;
    return exists(first) ? first : shared_folder() / "catalog/captures" / reference.capture;
}

}  // namespace epd::test
