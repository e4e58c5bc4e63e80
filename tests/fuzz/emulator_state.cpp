// SPDX-License-Identifier: MIT
#include <cstdlib>

#include "base/error.hpp"
#include "emulated_glass.hpp"
#include "emulator/emulator.hpp"
#include "emulator/snapshot.hpp"
#include "picture/render.hpp"

namespace {

/// Hardly any input is a whole state, so this one is read as changes to a good one: two bytes of
/// offset from the start or the end, where everything but RAM lies, and a value.
std::string patched(std::string state, epd::ByteSpan changes) {
    for (; changes.size() >= 3; changes = changes.subspan(3)) {
        const std::size_t offset = ((changes[0] & 0x0f) << 8 | changes[1]) % state.size();
        state[changes[0] < 0x80 ? offset : state.size() - 1 - offset] =
            static_cast<char>(changes[2]);
    }
    return state;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace epd::emulator;
    if (size == 0) {
        return 0;
    }
    const epd::ByteSpan changes(data + 1, size - 1);
    const Snapshot snapshot{"fuzz", {}, "board"};
    try {
        if (decode_snapshot(patched(encode_snapshot(snapshot), changes)) != snapshot) {
            std::abort();
        }
    } catch (const epd::Error&) {  // NOLINT(bugprone-empty-catch): refusal is the right answer
    }

    epd::VirtualClock clock;
    Emulator chip(epd::test::glass_numbered(data[0]), clock);
    for (const std::uint8_t code : {0x00, 0x01, 0x11, 0x21, 0x32, 0x44, 0x45, 0x50, 0x61, 0x90}) {
        chip.command(code);
        chip.data(epd::Bytes(9, 0x0f));
        chip.settle();
    }
    try {
        chip.restore(patched(chip.save(), changes));
    } catch (const epd::Error&) {
        return 0;
    }
    // A state that is accepted must be safe to write to and refresh from, on either family.
    for (const std::uint8_t code : {0x24, 0x26, 0x20, 0x13, 0x04, 0x12, 0x10, 0x12}) {
        chip.command(code);
        chip.data(changes);
        chip.settle();
    }
    epd::render_nominal(chip.glass());
    return 0;
}
