// SPDX-License-Identifier: MIT
// What epd-sign reads from its owner and from servers, other than pictures and text.
#include "base/json.hpp"
// NOLINTBEGIN(bugprone-suspicious-include): a program has no library to link
#include "epd-sign/address.cpp"
#include "epd-sign/options.cpp"
// NOLINTEND(bugprone-suspicious-include)

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace epd::sign;
    const std::string text(reinterpret_cast<const char*>(data), size);
    for (const auto read : std::initializer_list<void (*)(const std::string&)>{
             [](const auto& it) { epd::read_json(it, "the answer"); },
             [](const auto& it) { parse_secrets(it, "secrets"); },
             [](const auto& it) { parse_address(it, "https://a/b").origin(); },
             [](const auto& it) { broker_address(it); }, [](const auto& it) { read_time(it); }}) {
        try {
            read(text);
        } catch (const epd::Error&) {
            continue;
        }
    }
    return 0;
}
