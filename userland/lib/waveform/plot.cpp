// SPDX-License-Identifier: MIT

#include "base/format.hpp"
#include "waveform/describe.hpp"
#include "waveform/drive.hpp"

namespace epd {
namespace {

constexpr int width = 900;
constexpr int left = 130;
constexpr int plot_width = width - left - 20;
constexpr int title_height = 30;
constexpr int lane_height = 60;
constexpr int table_height = 60 + lane_height * static_cast<int>(lane_names.size());
constexpr double pixels_per_volt = 1.5;

/// `text` must be printable.
std::string label(int x, int y, std::string_view text, std::string_view anchor = "start") {
    std::string escaped;
    for (const char letter : text) {
        const bool special = letter == '<' || letter == '>' || letter == '&';
        escaped += special ? formatted("&#{};", int{letter}) : std::string{letter};
    }
    return formatted("<text x=\"{}\" y=\"{}\" text-anchor=\"{}\">{}</text>\n", x, y, anchor,
                     escaped);
}

/// Calls `pulse` with the level and frames of each phase of one run of a group.
template <typename Pulse>
void run_group(const Group& group, Pulse pulse) {
    for (std::size_t pair = 0; pair < group.pair_runs.size(); ++pair) {
        for (int run = 0; run < group.pair_runs[pair]; ++run) {
            for (const std::size_t phase : {2 * pair, 2 * pair + 1}) {
                if (group.frames[phase] > 0) {
                    pulse(group.levels[phase], group.frames[phase]);
                }
            }
        }
    }
}

std::string trace_of(const std::vector<Group>& lane, const Drive& drive, double length, int zero) {
    std::string path = formatted("M{} {}", left, zero);
    double time = 0;
    for (std::size_t number = 0; number < lane.size(); ++number) {
        for (int run = 0; run < lane[number].runs; ++run) {
            run_group(lane[number], [&](int level, int frames) {
                time += frames / drive.hertz[number];
                path += formatted("V{:.1f}H{:.1f}", zero - drive.volts.at(level) * pixels_per_volt,
                                  left + plot_width * time / length);
            });
        }
    }
    return formatted(
        "<path d=\"M{0} {1}h{2}\" stroke=\"#ccc\"/>\n"
        "<path d=\"{3}V{1}\" stroke=\"#05a\" stroke-width=\"1.5\" fill=\"none\"/>\n",
        left, zero, plot_width, path);
}

std::string plot_table(const Lut& lut, const Drive& drive, const std::string& heading, int top) {
    const double length = seconds(duration_of(lut, drive));
    std::string svg = label(10, top + 20,
                            formatted("{}; up is {:+g} V, towards black, and down is {:+g} V",
                                      heading, drive.volts[1], drive.volts[2]));
    int zero = top + lane_height;
    for (std::size_t lane = 0; lane < lut.lanes.size(); ++lane, zero += lane_height) {
        svg += label(10, zero + 4, lane_names.at(lane));
        svg += trace_of(lut.lanes[lane], drive, length, zero);
    }
    constexpr int ticks = 4;
    for (int tick = 0; tick <= ticks; ++tick) {
        svg += label(left + plot_width * tick / ticks, zero - 15,
                     formatted("{:.0f} ms", length * 1000 * tick / ticks),
                     tick == ticks ? "end" : "middle");
    }
    return svg;
}

}  // namespace

std::string plot_svg(const Waveform& waveform, const Prelude& setup) {
    std::string body = label(10, 20, title_of(waveform));
    int top = title_height;
    for (std::size_t table = 0; table < waveform.tables.size(); ++table, top += table_height) {
        const Lut lut = decode(waveform.layout, waveform.tables[table].writes);
        body += plot_table(lut, drive_of(lut, setup), heading_of(waveform, table), top);
    }
    return formatted(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" "
        "font-family=\"sans-serif\" font-size=\"13\">\n"
        "<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{}</svg>\n",
        width, top, body);
}

}  // namespace epd
