// SPDX-License-Identifier: MIT
#include <cstdlib>

#include "waveform/import.hpp"
#include "waveform/waveform.hpp"
#include "waveform/write.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string input(data, data + size);
    std::optional<epd::Lut> lut;
    try {
        lut = epd::import_lut(input, "input");
    } catch (const epd::Error&) {
        return 0;
    }
    // What is imported must open again, and give the same bytes.
    const std::string text = epd::waveform_file(*lut, input.substr(0, 20), epd::likely_mode(*lut));
    if (epd::parse_waveform(text, "output").tables.at(0).writes != epd::encode(*lut)) {
        std::abort();
    }
    return 0;
}
