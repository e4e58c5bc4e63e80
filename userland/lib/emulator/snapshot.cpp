// SPDX-License-Identifier: MIT
#include "emulator/snapshot.hpp"

#include <zlib.h>

#include <limits>

#include "base/error.hpp"
#include "emulator/archive.hpp"

namespace epd::emulator {
namespace {

constexpr std::string_view magic = "epd-emulator\n";
/// Covers whatever the chips and the glass put in an Archive too.
constexpr int format_version = 1;

/// Leaves room for the longest trace before the clock overflows.
constexpr std::int64_t latest_time = std::numeric_limits<std::int64_t>::max() / 2;

void keep(Archive& archive, Snapshot& snapshot) {
    int version = format_version;
    archive.number(version, 1, 0xffff);
    if (version != format_version) {
        fail("it has format {}, and this version reads {}", version, format_version);
    }
    std::int64_t now = snapshot.now.time_since_epoch().count();
    archive.sized(snapshot.panel, 4096);
    archive.number(now, 0, latest_time);
    archive.sized(snapshot.board, max_snapshot_bytes);
    snapshot.now = Time(Duration(now));
}

std::uint32_t checksum_of(std::string_view bytes) {
    return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

}  // namespace

std::string encode_snapshot(Snapshot snapshot) {
    Archive archive;
    keep(archive, snapshot);
    std::uint32_t checksum = checksum_of(archive.written());
    archive.number(checksum, 0, 0xffffffff);
    return std::string(magic) + archive.written();
}

Snapshot decode_snapshot(std::string_view bytes) {
    if (!bytes.starts_with(magic)) {
        fail("it is not the state of an emulated panel");
    }
    bytes.remove_prefix(magic.size());
    Archive archive(bytes);
    Snapshot snapshot;
    keep(archive, snapshot);
    bytes.remove_suffix(archive.unread().size());
    std::uint32_t checksum = 0;
    archive.number(checksum, 0, 0xffffffff);
    if (checksum != checksum_of(bytes) || !archive.unread().empty()) {
        fail("it is damaged");
    }
    return snapshot;
}

}  // namespace epd::emulator
