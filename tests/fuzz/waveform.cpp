// SPDX-License-Identifier: MIT
#include "panel/catalog.hpp"
#include "waveform/describe.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static const epd::Panel shipped = epd::Catalog("/nonexistent").panel("waveshare-2in9-v2");
    try {
        const epd::Waveform waveform = epd::parse_waveform(std::string(data, data + size), "input");
        epd::summary_text(waveform, {});
        epd::phases_text(waveform, {});
        epd::plot_svg(waveform, {});
        epd::Panel panel = shipped;
        epd::install_waveform(panel, waveform);
    } catch (const epd::Error&) {  // NOLINT(bugprone-empty-catch): a refusal is a right answer
    }
    return 0;
}
