// SPDX-License-Identifier: MIT
#pragma once

#include <filesystem>

// Each prints one table.
namespace epd::test {

void bench_updates_from_sleep();
/// Beside the field drivers' figures, as far as `captures` has them.
void bench_small_change(const std::filesystem::path& captures);

void bench_latency();
void bench_endurance();
void bench_scaling();
void bench_typing();
void bench_large_frames();

}  // namespace epd::test
