// SPDX-License-Identifier: MIT
#pragma once

#include "cli/command.hpp"

// Each of these adds its subcommand to the program, and lives in the file of that name.
namespace epd {

void add_show(Command program);
void add_text(Command program);
void add_clear(Command program);
void add_refresh(Command program);
void add_mode(Command program);
void add_status(Command program);
void add_screenshot(Command program);
void add_sleep(Command program);
void add_park(Command program);
void add_test_card(Command program);
void add_doctor(Command program);
void add_convert(Command program);
void add_panels(Command program);
void add_waveform(Command program);
void add_replay(Command program);

}  // namespace epd
