// SPDX-License-Identifier: MIT
#include "waveform/describe.hpp"

#include <cmath>

#include "base/mode.hpp"
#include "base/text.hpp"
#include "waveform/drive.hpp"

namespace epd {
namespace {

/// Rounded, so that a sum of zero does not print as -0.00.
std::string volt_seconds(double value) {
    return formatted("{:+7.2f} V s", std::round(value * 100) / 100 + 0.0);
}

std::string voltages_of(const Lut& lut, const Drive& drive) {
    const auto [ground, high, low, third] = drive.volts;
    if (is_ultrachip(lut.layout)) {
        return formatted("vdh {:g} V, vdl {:g} V, vcom {:g} V, at {:.0f} Hz", high, low,
                         drive.vcom_volts, drive.hertz.front());
    }
    const std::string gate =
        lut.tail ? formatted(", gate {:g} V",
                             volts_of(Supply::Gate, lut.tail->code(Supply::Gate)).value_or(0))
                 : "";
    return formatted("vsh1 {:g} V, vsh2 {:g} V, vsl {:g} V, vcom {:g} V{}", high, third, low,
                     drive.vcom_volts, gate);
}

std::string summary_of(const Lut& lut, const Drive& drive, bool has_panel) {
    std::string text =
        formatted("  duration  {:.0f} ms{}\n  voltages  {}{}\n  net DC, positive towards black\n",
                  seconds(duration_of(lut, drive)) * 1000,
                  drive.rate_confirmed ? ""
                  : lut.rates.empty()  ? " (estimated)"
                                       : " (estimated: only rate 2 is known to be 50 Hz)",
                  voltages_of(lut, drive),
                  lut.tail || has_panel ? "" : " (the chip's defaults; --panel gives a panel's)");
    for (const Lane lane : {BlackToBlack, BlackToWhite, WhiteToBlack, WhiteToWhite}) {
        text += formatted("    {:<16}{}\n", lane_names.at(lane),
                          volt_seconds(net_dc(lut, drive, lane)));
    }
    const double round_trip = net_dc(lut, drive, BlackToWhite) + net_dc(lut, drive, WhiteToBlack);
    return text + formatted("    {:<16}{}\n", "there and back", volt_seconds(round_trip));
}

std::string phases_of(const Lut& lut, const Drive& drive, bool) {
    std::string text;
    for (const std::size_t number : used_groups(lut)) {
        text += formatted("  group {}, {:.0f} Hz\n", number + 1, drive.hertz[number]);
        for (std::size_t lane = 0; lane < lut.lanes.size(); ++lane) {
            const Group& group = lut.lanes[lane][number];
            text += formatted("    {:<16}", lane_names.at(lane));
            for (std::size_t phase = 0; phase < group.levels.size(); ++phase) {
                text += formatted("{} for {:<5}", signs_of(group)[phase], group.frames[phase]);
            }
            text += formatted("x{}", group.runs);
            if (group.pair_runs != Group{}.pair_runs) {
                text += formatted(", pairs x{}", join_as(group.pair_runs, " and x"));
            }
            text += '\n';
        }
    }
    return text;
}

std::string for_each_table(const Waveform& waveform, const Prelude& setup,
                           std::string (*describe)(const Lut&, const Drive&, bool)) {
    std::string text = title_of(waveform) + '\n';
    for (std::size_t table = 0; table < waveform.tables.size(); ++table) {
        const Lut lut = decode(waveform.layout, waveform.tables[table].writes);
        text += formatted("{}\n{}", heading_of(waveform, table),
                          describe(lut, drive_of(lut, setup), !setup.steps.empty()));
    }
    return text;
}

}  // namespace

std::string title_of(const Waveform& waveform) {
    return formatted("{}: {}, {} mode", printable(waveform.name), name_of(waveform.layout),
                     name_of(waveform.mode));
}

std::string heading_of(const Waveform& waveform, std::size_t table) {
    const auto range = waveform.tables.at(table).temperature;
    return formatted(
        "table {}, {}", table + 1,
        range ? formatted("{:g} to {:g} C", range->low, range->high) : "any temperature");
}

std::string summary_text(const Waveform& waveform, const Prelude& setup) {
    return for_each_table(waveform, setup, summary_of);
}

std::string phases_text(const Waveform& waveform, const Prelude& setup) {
    return for_each_table(waveform, setup, phases_of) +
           "Each phase is a level for some frames: + towards black, - towards white, 0 ground, * " +
           (is_ultrachip(waveform.layout) ? "floating.\n" : "vsh2.\n");
}

}  // namespace epd
