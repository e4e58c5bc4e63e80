// SPDX-License-Identifier: MIT
#include "emulator/scan.hpp"

namespace epd::emulator {
namespace {

/// The index into Responses for one pixel of RAM.
int table_at(const std::uint8_t* first, const std::uint8_t* second, int column) {
    const int shift = 7 - (column & 7);
    return ((first[column >> 3] >> shift) & 1) * 2 + ((second[column >> 3] >> shift) & 1);
}

void scan_row(const std::uint8_t* first, const std::uint8_t* second, Axis columns,
              const Responses& responses, const Pigment* before, Pigment* after) {
    int x = 0;
    if (columns.step == 1 && columns.origin % 8 == 0) {
        for (int byte = columns.origin / 8; x + 8 <= columns.count; ++byte) {
            const int high = first[byte] << 1;
            const int low = second[byte];
            for (int shift = 7; shift >= 0; --shift, ++x) {
                after[x] = responses[((high >> shift) & 2) | ((low >> shift) & 1)][before[x]];
            }
        }
    }
    for (; x < columns.count; ++x) {
        after[x] = responses[table_at(first, second, columns.in_ram(x))][before[x]];
    }
}

/// Whether a pixel of the row would get another ink if its bit of noise in `plane` were flipped.
bool shows_noise(const std::array<Ram, 2>& planes, int plane, Axis columns, int row,
                 const Responses& responses, const Pigment* before) {
    if (planes[plane].written(columns.origin / 8, columns.in_ram(columns.count - 1) / 8, row)) {
        return false;
    }
    for (int x = 0; x < columns.count; ++x) {
        const int table = table_at(planes[0].row(row), planes[1].row(row), columns.in_ram(x));
        const Pigment result = responses[table][before[x]];
        const Pigment other = responses[table ^ (2 >> plane)][before[x]];
        if (other != result && !planes[plane].written(columns.in_ram(x) / 8, row) &&
            ink_of(other) != ink_of(result)) {
            return true;
        }
    }
    return false;
}

}  // namespace

Axis visible(int size, int origin, int step, int least, int end) {
    const int first = std::max(0, step > 0 ? least - origin : origin - end + 1);
    const int stop = std::min(size, step > 0 ? end - origin : origin - least + 1);
    return stop > first ? Axis{first, stop - first, origin + first * step, step} : Axis{};
}

Axis turned(Axis axis, int size) {
    return {size - axis.first - axis.count, axis.count, axis.in_ram(axis.count - 1), -axis.step};
}

Scan scan_planes(const Glass& glass, const std::array<Ram, 2>& planes, Axis columns, Axis rows,
                 const Responses& responses) {
    Scan scan;
    if (columns.count == 0 || rows.count == 0) {
        return scan;
    }
    scan.outcome.area = {columns.first, rows.first, columns.count, rows.count};
    scan.outcome.pigments = Raster<Pigment>({columns.count, rows.count});
    for (int y = 0; y < rows.count; ++y) {
        const int row = rows.in_ram(y);
        const Pigment* before = &glass.pigments().at(columns.first, rows.first + y);
        scan_row(planes[0].row(row), planes[1].row(row), columns, responses, before,
                 scan.outcome.pigments.row(y).data());
        for (int plane = 0; plane < 2; ++plane) {
            scan.shows_noise[plane] = scan.shows_noise[plane] ||
                                      shows_noise(planes, plane, columns, row, responses, before);
        }
    }
    return scan;
}

}  // namespace epd::emulator
