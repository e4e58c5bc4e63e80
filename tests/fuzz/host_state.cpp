// SPDX-License-Identifier: MIT
#include <zlib.h>

#include <cstdlib>

#include "refresh/state_format.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    epd::Panel panel;
    panel.id = "p";
    panel.size = {9, 3};
    panel.inks = {{epd::Ink::Black}, {epd::Ink::White}};
    constexpr epd::Instant instant{epd::Time(std::chrono::hours(5)), std::chrono::hours(400'000)};

    // With a right checksum, or no input would get past it.
    std::string bytes(reinterpret_cast<const char*>(data), size);
    const auto checksum = crc32_z(0, data, size);
    for (int shift = 0; shift < 32; shift += 8) {
        bytes.push_back(static_cast<char>(checksum >> shift));
    }
    epd::History history;
    try {
        history = epd::decode_state(bytes, panel, instant);
    } catch (const epd::Error&) {
        return 0;
    }
    if (epd::decode_state(epd::encode_state(history, panel, instant), panel, instant).glass !=
        history.glass) {
        std::abort();
    }
    return 0;
}
