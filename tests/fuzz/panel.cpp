// SPDX-License-Identifier: MIT
#include "panel/catalog.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const std::string text(data, data + size);
    // Never by the name in the file, which may be any path.
    static const epd::Waveform waveform =
        epd::parse_waveform(epd::Catalog("/nonexistent").waveform_text("depg0150-partial"), "it");
    static const epd::PanelParts parts{
        .waveform = [](const epd::TomlValue&) { return waveform; },
        .inks =
            [](const epd::TomlValue&) {
                return epd::Palette{{epd::Ink::Black}, {epd::Ink::White}};
            },
        .base =
            [](const epd::TomlValue&) {
                return epd::read_panel_table("format = 1\nwidth = 16\nfull = { update = 'F7' }",
                                             "base", {});
            }};
    try {
        epd::parse_panel("id", epd::read_panel_table(text, "input", parts), parts);
    } catch (const epd::Error&) {  // NOLINT(bugprone-empty-catch): a refusal is a right answer
    }
    try {
        epd::parse_board(text, "input");
    } catch (const epd::Error&) {  // NOLINT(bugprone-empty-catch): likewise
    }
    return 0;
}
