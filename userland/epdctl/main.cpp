// SPDX-License-Identifier: MIT
#include "base/heap.hpp"
#include "epdctl/commands.hpp"

namespace epd {
namespace {

void define(Command program) {
    add_show(program);
    add_clear(program);
    add_refresh(program);
    add_mode(program);
    add_status(program);
    add_screenshot(program);
    add_sleep(program);
    add_park(program);
    add_test_card(program);
    add_doctor(program);
    add_convert(program);
    add_panels(program);
    add_waveform(program);
    add_replay(program);
}

}  // namespace
}  // namespace epd

int main(int argc, char** argv) {
    epd::keep_freed_memory();
    return epd::run_program("epdctl", "Shows pictures on an SPI e-paper panel and sets its modes.",
                            epd::define, argc, argv);
}
