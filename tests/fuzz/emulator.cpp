// SPDX-License-Identifier: MIT
#include "emulator/emulator.hpp"

#include <cstdlib>

#include "base/error.hpp"
#include "emulated_glass.hpp"

namespace {

using epd::ByteSpan;

ByteSpan take(ByteSpan& input, std::size_t count) {
    const ByteSpan taken = input.first(std::min(count, input.size()));
    input = input.subspan(taken.size());
    return taken;
}

void set_numbered(epd::emulator::Emulator& chip, std::size_t number, std::size_t value) {
    static const std::vector<std::string> names = epd::emulator::setting_names();
    const std::string& name = names[number % names.size()];
    const std::size_t equals = name.find('=');
    chip.set(equals == std::string::npos ? name
                                         : name.substr(0, equals + 1) + std::to_string(value));
}

/// The low three bits of `action` say what to do, and the others how much of it.
void act(epd::emulator::Emulator& chip, std::uint8_t action, std::uint8_t value, ByteSpan& input) {
    const std::size_t count = action >> 3;
    epd::Bytes bytes(count * 8, value);
    switch (action & 7) {
    case 0:
        chip.select(value);
        chip.hold(count % 2 == 0);
        chip.send(take(input, count), value % 4 != 0);
        break;
    case 1:
        chip.command(value);
        chip.data(take(input, count));
        break;
    case 2:
        chip.data(bytes);
        break;
    case 3:
        chip.read(bytes);
        chip.receive(bytes, true);
        break;
    case 4:
        chip.wait_until_idle();
        break;
    case 5:
        chip.await_edge(std::chrono::milliseconds(value * count));
        break;
    case 6:
        chip.set_power((value & 2) == 0);
        chip.set_reset((value & 1) == 0 ? epd::Level::High : epd::Level::Low);
        break;
    default:
        set_numbered(chip, value, count);
    }
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size == 0) {
        return 0;
    }
    const epd::emulator::Model model = epd::test::glass_numbered(data[0]);
    epd::VirtualClock clock;
    epd::emulator::Emulator chip(model, clock);
    // Powers an UltraChip on, so that a refresh is one step away on every chip.
    chip.command(0x04);
    chip.settle();
    for (ByteSpan input(data + 1, size - 1); input.size() >= 2;) {
        const ByteSpan step = take(input, 2);
        try {
            act(chip, step[0], step[1], input);
        } catch (const epd::Error&) {
            chip.set("none");
        }
    }
    // Whatever traffic can bring about must survive being saved.
    const std::string state = chip.save();
    epd::emulator::Emulator copy(model, clock);
    copy.restore(state);
    if (copy.glass() != chip.glass() || copy.save() != state) {
        std::abort();
    }
    return 0;
}
