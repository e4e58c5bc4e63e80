// SPDX-License-Identifier: MIT
#include <cstdio>
#include <exception>

#include "bench.hpp"

int main(int argc, char** argv) {
    using namespace epd::test;
    try {
        bench_small_change(argc > 1 ? argv[1] : "");
        bench_updates_from_sleep();
        bench_latency();
        bench_endurance();
        bench_scaling();
        bench_typing();
        bench_large_frames();
    } catch (const std::exception& error) {
        std::fprintf(stderr, "bench_refresh: %s\n", error.what());
        return 1;
    }
    return 0;
}
