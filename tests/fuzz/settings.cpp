// SPDX-License-Identifier: MIT
#include "setup/settings_file.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        epd::UserSettings settings;
        epd::parse_settings({reinterpret_cast<const char*>(data), size}, "epd.toml", settings);
    } catch (const epd::Error&) {
        return 0;
    }
    return 0;
}
