// SPDX-License-Identifier: MIT
// What updates cost the host, in CPU time and memory.
#include <malloc.h>

#include <ctime>

#include "bench.hpp"
#include "refresh/station.hpp"
#include "sink.hpp"

namespace epd::test {
namespace {

double cpu_ms() {
    timespec now{};
    ::clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return now.tv_sec * 1e3 + now.tv_nsec / 1e6;
}

std::size_t heap_kib() {
    const struct mallinfo2 heap = ::mallinfo2();
    return (heap.uordblks + heap.hblkhd) / 1024;
}

double median(std::vector<double> values) {
    std::ranges::sort(values);
    return values[values.size() / 2];
}

/// The CPU time from the damage to the first byte.
double latency(Station& station) {
    std::optional<double> first_byte;
    station.wire.before_transfer = [&] { first_byte = first_byte ? *first_byte : cpu_ms(); };
    const double start = cpu_ms();
    station.invert(spot);
    station.refresh();
    station.wire.before_transfer = [] {};
    return first_byte.value() - start;
}

/// The median CPU time of redrawing every pixel, and the heap that stays in use.
std::pair<double, std::size_t> whole_frame_cost(Size size) {
    Panel panel = panel_called("waveshare-7in5-v2");
    panel.size = size;
    std::vector<std::uint32_t> pixels(size.width * size.height);
    Sink sink;
    VirtualClock& clock = sink.clock;
    const std::size_t before = heap_kib();
    const Warn stop = [](const std::string& warning) { fail("{}", warning); };
    Engine engine(panel, {.timing = {.shortest_full = 0s}}, sink, clock, {}, stop);
    Presenter presenter(engine, clock, Rotation::None, [](std::uint64_t, int) {}, stop);
    std::vector<double> times;
    for (std::uint32_t round = 0; round < 9; ++round) {
        // Just two grays would be taken for blinking.
        std::ranges::fill(pixels, (round % 2 == 0 ? 0x505050 : 0xC0C0C0) + round * 0x020202);
        const double start = cpu_ms();
        presenter.draw(pixels, whole(size));
        presenter.request(std::array{round == 0 ? Mode::Full : Mode::Partial}, round);
        presenter.run();
        times.push_back(cpu_ms() - start);
    }
    return {median(times), heap_kib() - before};
}

}  // namespace

void bench_latency() {
    fmt::print(
        "\nCPU ms from a 32x16 damage rectangle to the first byte: median (worst) of 101\n\n");
    fmt::print("| Panel | Awake | Asleep |\n|---|---|---|\n");
    for (const char* id : {"waveshare-2in9-v2", "waveshare-7in5-v2", "waveshare-7in3f"}) {
        Station station(id,
                        {.care = {.ghost_budget = 1000, .ghost_cap = 1000, .full_interval = 0s}});
        latency(station);
        latency(station);
        fmt::print("| {} |", id);
        for (const Duration rest : {0s, 20s}) {
            std::vector<double> times;
            for (int round = 0; round < 101; ++round) {
                station.pass(rest);
                times.push_back(latency(station));
            }
            fmt::print(" {:.3f} ({:.3f}) |", median(times), std::ranges::max(times));
        }
        fmt::print("\n");
    }
}

void bench_endurance() {
    fmt::print("\nwaveshare-2in9-v2, with a sleep after every 50th update\n\n");
    fmt::print("| Updates | Descriptors | Heap KiB |\n|---|---|---|\n");
    Station station("waveshare-2in9-v2");
    for (int update = 1; update <= 100'000; ++update) {
        station.invert({update * 7 % 120, update * 13 % 290, 8, 6});
        station.settle();
        station.pass(update % 50 == 0 ? 20s : 0s);
        if (update == 1000 || update % 50'000 == 0) {
            const std::filesystem::directory_iterator descriptors("/proc/self/fd");
            fmt::print("| {} | {} | {} |\n", station.counters().refreshes,
                       std::distance(begin(descriptors), end(descriptors)), heap_kib());
        }
    }
    if (const auto right = station.shows_the_frame(); !right) {
        fail("after 100,000 updates: {}", right.message());
    }
}

void bench_scaling() {
    fmt::print("\nEvery pixel redrawn, on a bus that takes no time\n\n");
    fmt::print("| Size | CPU ms | Heap KiB |\n|---|---|---|\n");
    const auto small = whole_frame_cost({800, 480});
    const auto large = whole_frame_cost({2560, 1500});
    fmt::print("| 800x480 | {:.1f} | {} |\n", small.first, small.second);
    fmt::print("| 2560x1500 | {:.1f} ({:.1f} times) | {} ({:.1f} times) |\n", large.first,
               large.first / small.first, large.second, 1.0 * large.second / small.second);
}

}  // namespace epd::test
