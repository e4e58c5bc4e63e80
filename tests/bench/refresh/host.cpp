// SPDX-License-Identifier: MIT
// What updates cost the host, in CPU time and memory.
#include <fmt/core.h>
#include <malloc.h>

#include <random>

#include "bench.hpp"
#include "emulator/model_of.hpp"
#include "refresh/station.hpp"
#include "sink.hpp"
#include "stopwatch.hpp"

namespace epd::test {
namespace {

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

/// A daemon's engine on an emulated panel, whose share of the CPU time is taken out.
struct Host {
    Host(const std::string& id, const Settings& settings)
        : panel(panel_called(id)),
          chip(emulator::model_of(panel), clock),
          engine(panel, settings, wires, clock, {},
                 [](const std::string& line) { fail("{}", line); }),
          presenter(
              engine, clock, Rotation::None, [](std::uint64_t, int) {},
              [](const std::string& line) { fail("{}", line); }),
          pixels(panel.size) {}

    /// From the damage until the glass has it.
    double show(Rect area, Mode mode) {
        const double start = cpu_ms() - wires.spent;
        presenter.draw(pixels.pixels(), area);
        presenter.request(std::array{mode}, 1);
        presenter.run();
        return cpu_ms() - wires.spent - start;
    }

    Panel panel;
    VirtualClock clock;
    emulator::Emulator chip;
    Stopwatch wires{chip};
    Engine engine;
    Presenter presenter;
    Raster<std::uint32_t> pixels;
};

/// Nanoseconds a pixel for a full refresh of shading with grain, which is all photo.
double photo_cost(Host& host, int round) {
    const Size size = host.panel.size;
    std::minstd_rand grain(round + 1);
    for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
            const auto wave = [&](int place) { return std::abs(place % 448 - 224) + grain() % 32; };
            host.pixels.at(x, y) =
                wave(x + 64 * round) << 16 | wave(y + x / 2) << 8 | wave(y + 96 * round);
        }
    }
    return host.show(whole(size), Mode::Full) * 1e6 / (size.width * size.height);
}

}  // namespace

void bench_typing() {
    fmt::print(
        "\nit8951-10in3, a character and its cursor on the console: median (worst) of 101\n\n");
    fmt::print("| Font | End of the refresh | Bytes | CPU ms |\n|---|---|---|---|\n");
    for (const auto& [cell, polled] :
         {std::pair(Size{8, 16}, false), {{16, 32}, false}, {{16, 32}, true}}) {
        Host host("it8951-10in3", {.picture = {.console = true}});
        host.chip.quirks().ready_during_refresh = polled;
        host.show(whole(host.panel.size), Mode::Full);
        std::vector<double> times;
        std::vector<double> bytes;
        for (int column = 0; column < 101; ++column) {
            const Rect place{column * cell.width, 1344, 2 * cell.width, cell.height};
            host.pixels.fill(place, 0);
            host.pixels.fill({place.x + 1, place.y + 2, 2, cell.height - 4}, 0xAAAAAA);
            host.pixels.fill({place.x + cell.width, bottom(place) - 2, cell.width, 2}, 0xAAAAAA);
            host.chip.clear_report();
            times.push_back(host.show(place, Mode::Auto));
            bytes.push_back(static_cast<double>(host.chip.report().counters.bytes));
        }
        fmt::print("| {}x{} | {} | {:.0f} ({:.0f}) | {:.3f} ({:.3f}) |\n", cell.width, cell.height,
                   polled ? "register 1224" : "HRDY", median(bytes), std::ranges::max(bytes),
                   median(times), std::ranges::max(times));
    }
}

void bench_large_frames() {
    fmt::print("\nA photo through the framebuffer, in full mode: CPU ns a pixel, median of 9\n\n");
    fmt::print("| Panel | ns | At 800x480 | ns | Ratio |\n|---|---|---|---|---|\n");
    for (const auto& [large, small] : {std::pair("it8951-10in3", "waveshare-7in5-v2"),
                                       std::pair("waveshare-13in3e", "waveshare-7in3e")}) {
        std::array hosts = {Host(large, {}), Host(small, {})};
        std::array<std::vector<double>, 2> times;
        for (int round = 0; round < 2 * 9; ++round) {
            times[round % 2].push_back(photo_cost(hosts[round % 2], round));
        }
        fmt::print("| {} | {:.1f} | {} | {:.1f} | {:.2f} |\n", large, median(times[0]), small,
                   median(times[1]), median(times[0]) / median(times[1]));
    }
}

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
