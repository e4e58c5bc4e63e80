// SPDX-License-Identifier: MIT
#include "emulator/archive.hpp"

#include <endian.h>

#include "base/error.hpp"

namespace epd::emulator {

void Archive::block(std::span<std::uint8_t> bytes) {
    if (!reading_) {
        written_.append(reinterpret_cast<const char*>(bytes.data()), bytes.size());
        return;
    }
    if (unread_.size() < bytes.size()) {
        fail("it ends too soon");
    }
    unread_.copy(reinterpret_cast<char*>(bytes.data()), bytes.size());
    unread_.remove_prefix(bytes.size());
}

std::int64_t Archive::exchange(std::int64_t value, std::int64_t least, std::int64_t most) {
    std::uint64_t stored = htole64(value);
    block({reinterpret_cast<std::uint8_t*>(&stored), sizeof stored});
    value = static_cast<std::int64_t>(le64toh(stored));
    if (reading_ && (value < least || value > most)) {
        fail("it holds a value out of range");
    }
    return value;
}

}  // namespace epd::emulator
