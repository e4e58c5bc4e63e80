// SPDX-License-Identifier: MIT
#pragma once

#include <gtest/gtest.h>

#include <set>

#include "base/file.hpp"
#include "base/mode.hpp"
#include "bus/trace.hpp"
#include "emulator/report.hpp"
#include "panel/catalog.hpp"
#include "support/support.hpp"

namespace epd::test {

inline Panel panel_called(const std::string& id) {
    Panel panel = Catalog("/nonexistent").panel(id);
    panel.vcom = test_vcom;
    return panel;
}

/// Empty for a key that it lacks.
inline std::string about(const std::filesystem::path& capture, const std::string& key) {
    const std::string text = '\n' + read_file(capture / "about.txt", 1 << 16);
    const std::size_t found = text.find('\n' + key + ": ");
    const std::size_t start = found + key.size() + 3;
    return found == std::string::npos ? "" : text.substr(start, text.find('\n', start) - start);
}

inline Trace traffic_of(const std::filesystem::path& capture) {
    return load_trace(capture / (exists(capture / "wire.trace") ? "wire.trace" : "wire.trace.gz"));
}

/// A capture in which a refresh is the vendor's way of doing a mode on a panel.
struct Reference {
    std::string capture;
    std::string panel;
    Mode mode = Mode::Full;
    /// Counted back from the last.
    std::size_t earlier = 0;
    /// With the quicker of two fast modes.
    bool faster = false;
    /// Its waits count. Where GxEPD2 is not the only source, they are the vendor's.
    bool timed = true;
};

/// Those that a capture's name does not tell.
inline const std::vector<Reference> listed_references = {
    {"adafruit-154-t8-grey4", "gdew0154i9fc", Mode::Gray},
    {"gooddisplay-097-bwr-full", "gdem0097z61"},
    {"gx-154-t8-full", "gdew0154i9fc", Mode::Fast, 0, false, false},
    {"gx-154-t8-window", "gdew0154i9fc", Mode::Partial, 0, false, false},
    {"gx-565c-gdep0565d90-full", "gdep0565d90", Mode::Full, 0, false, false},
    {"gx-gde0213b1-full", "gde0213b1"},
    {"gx-gde0213b1-full", "gde0213b1", Mode::Partial, 1},
    {"gx-gdew0154m09-window", "gdew0154m09", Mode::Full, 4},
    {"gx-gdew0154m09-window", "gdew0154m09", Mode::Partial},
    {"gx-gdey075t7-register-window", "gdey075t7-early", Mode::Full, 2},
    {"gx-gdey075t7-register-window", "gdey075t7-early", Mode::Partial},
    {"heltec-depg0150-partial", "depg0150bss810f7", Mode::Full, 2},
    {"heltec-depg0150-partial", "depg0150bss810f7", Mode::Partial},
    {"inky-what-ssd1683-red", "inky-what-ssd1683-red"},
    {"ws-1in54-v2-full", "waveshare-1in54-v2"},
    {"ws-1in54-v2-partial", "waveshare-1in54-v2", Mode::Partial},
    {"ws-2in13-v3-partial", "waveshare-2in13-v3", Mode::Full, 3},
    {"ws-2in13-v3-partial", "waveshare-2in13-v3", Mode::Partial},
    {"ws-2in13-v4-partial", "waveshare-2in13-v4", Mode::Full, 3},
    {"ws-2in13-v4-partial", "waveshare-2in13-v4", Mode::Partial},
    {"ws-2in13b-v4-full", "waveshare-2in13b-v4"},
    {"ws-2in7-v2-grey4", "waveshare-2in7-v2", Mode::Gray},
    {"ws-2in9-v2-fast", "waveshare-2in9-v2", Mode::Fast},
    {"ws-2in9-v2-full", "waveshare-2in9-v2"},
    {"ws-2in9-v2-grey4", "waveshare-2in9-v2", Mode::Gray},
    {"ws-2in9-v2-partial", "waveshare-2in9-v2", Mode::Partial},
    {"ws-2in9d-full", "waveshare-2in9d"},
    {"ws-4in01f-full", "waveshare-4in01f"},
    {"ws-4in2-v1-full", "waveshare-4in2-v1"},
    {"ws-4in2-v2-fast-partial", "waveshare-4in2-v2", Mode::Fast, 2},
    {"ws-4in2-v2-fast-partial", "waveshare-4in2-v2", Mode::Partial},
    {"ws-7in3e-full", "waveshare-7in3e"},
    {"ws-7in3f-full", "waveshare-7in3f"},
    {"ws-7in5-v2-full-partial", "waveshare-7in5-v2", Mode::Full, 2},
    {"ws-7in5-v2-full-partial", "waveshare-7in5-v2", Mode::Partial},
    {"ws-7in5b-v2-full", "waveshare-7in5b-v2"},
    {"ws-5in65f-full", "gdep0565d90"},
    {"it8951-gm-6in-hd-gray-du", "it8951-6in-hd", Mode::Full, 1, false, false},
    {"it8951-gx-6in-mono-du", "it8951-6in", Mode::Full, 1, false, false},
    {"it8951-ws-6in-gray-a2", "it8951-6in", Mode::Full, 1},
    {"it8951-ws-6in-gray-a2", "it8951-6in", Mode::Partial, 0, false, false},
    // Every second refresh has two of its tables exchanged.
    {"ws-3in52-partial", "waveshare-3in52", Mode::Partial, 1},
    {"ws-4in2-v2-fast-1s", "waveshare-4in2-v2", Mode::Fast, 0, true},
};

inline Panel panel_of(const Reference& reference) {
    Panel panel = panel_called(reference.panel);
    if (reference.faster) {
        panel.modes[Mode::Fast] = panel.faster.value();
    }
    return panel;
}

/// What a panel's file admits of a mode, in comments such as "Differs, full mode, A, B: SOURCE".
std::set<std::string> admitted_differences(const std::string& panel, Mode mode);

struct Update {
    emulator::Report report;
    Frame glass;
    std::string trace;
};

/// Runs our driver from sleep to its end, to put `frame` on white glass.
Update our_update(const Panel& panel, Mode mode, const Frame& frame);
/// With a small black square.
Update our_update(const Panel& panel, Mode mode);

/// The captures in the reference material that are of our panels.
class Captures : public testing::Test {
protected:
    void SetUp() override;
    std::filesystem::path capture_of(const Reference& reference) const;

    std::set<std::filesystem::path> all;
    std::vector<Reference> references = listed_references;

private:
    void add_references(const std::filesystem::path& capture);
};

}  // namespace epd::test
