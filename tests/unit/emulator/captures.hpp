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
    return Catalog("/nonexistent").panel(id);
}

inline std::string about(const std::filesystem::path& capture, const std::string& key) {
    const std::string text = '\n' + read_file(capture / "about.txt", 1 << 16);
    const std::size_t start = text.find('\n' + key + ": ") + key.size() + 3;
    return text.substr(start, text.find('\n', start) - start);
}

inline Trace traffic_of(const std::filesystem::path& capture) {
    return load_trace(capture / (exists(capture / "wire.trace") ? "wire.trace" : "wire.trace.gz"));
}

/// A capture whose last refresh is the vendor's way of doing a mode on a panel.
struct Reference {
    std::string capture;
    std::string panel;
    Mode mode = Mode::Full;
    /// Counted back from the last.
    std::size_t earlier = 0;
    /// With the quicker of two fast modes.
    bool faster = false;
};

inline const std::vector<Reference> references = {
    {"adafruit-154-t8-grey4", "gdew0154i9fc", Mode::Gray},
    {"gooddisplay-097-bwr-full", "gdem0097z61"},
    {"gx-154-t8-full", "gdew0154i9fc", Mode::Fast},
    {"gx-154-t8-window", "gdew0154i9fc", Mode::Partial},
    {"gx-565c-gdep0565d90-full", "gdep0565d90"},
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
    {"inky-impression-4in-full", "inky-impression-4in"},
    {"inky-what-ssd1683-black-full", "inky-what-ssd1683-black"},
    {"inky-what-ssd1683-yellow-full", "inky-what-ssd1683-yellow"},
    {"ws-2in13-v4-fast", "waveshare-2in13-v4", Mode::Fast},
    {"ws-2in7-v2-fast", "waveshare-2in7-v2", Mode::Fast},
    {"ws-2in9d-partial", "waveshare-2in9d", Mode::Partial},
    {"ws-4in2-v1-partial", "waveshare-4in2-v1", Mode::Partial},
    {"ws-4in2-v2-fast-1s", "waveshare-4in2-v2", Mode::Fast, 0, true},
    {"ws-4in2-v2-full", "waveshare-4in2-v2"},
    {"ws-4in2-v2-grey4", "waveshare-4in2-v2", Mode::Gray},
    {"ws-7in5-v2-fast", "waveshare-7in5-v2", Mode::Fast},
    {"ws-7in5-v2-grey4", "waveshare-7in5-v2", Mode::Gray},
    {"ws-7in5-v2-old-fast", "waveshare-7in5-v2-old", Mode::Fast},
    {"ws-7in5-v2-old-full", "waveshare-7in5-v2-old"},
    {"ws-7in5-v2-old-partial", "waveshare-7in5-v2-old", Mode::Partial},
    {"ws-7in5b-v2-fast", "waveshare-7in5b-v2", Mode::Fast},
    {"ws-7in5b-v2-partial", "waveshare-7in5b-v2", Mode::Partial},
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

/// Runs our driver from sleep to its end, and returns the emulator's last refresh and the trace.
std::pair<emulator::Refresh, std::string> our_update(const Panel& panel, Mode mode);

/// The captures in the reference material that are of our panels.
class Captures : public testing::Test {
protected:
    void SetUp() override;
    std::filesystem::path capture_of(const Reference& reference) const;

    std::set<std::filesystem::path> all;
};

}  // namespace epd::test
