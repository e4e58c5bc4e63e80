// SPDX-License-Identifier: MIT
#include "image/exif.hpp"

#include <libexif/exif-data.h>

#include <array>
#include <memory>

namespace epd {

Orientation exif_orientation(ByteSpan block) {
    std::string text(block.begin(), block.end());
    if (!text.starts_with("Exif")) {
        text.insert(0, "Exif\0\0", 6);
    }
    const std::unique_ptr<ExifData, decltype(&exif_data_unref)> data(exif_data_new(),
                                                                     exif_data_unref);
    if (!data) {
        throw std::bad_alloc();
    }
    exif_data_unset_option(data.get(), EXIF_DATA_OPTION_FOLLOW_SPECIFICATION);
    exif_data_load_data(data.get(), reinterpret_cast<const unsigned char*>(text.data()),
                        text.size());
    const ExifEntry* entry = exif_content_get_entry(data->ifd[EXIF_IFD_0], EXIF_TAG_ORIENTATION);
    if (entry == nullptr || entry->components == 0) {
        return {};
    }
    const ExifByteOrder order = exif_data_get_byte_order(data.get());
    const ExifLong value = entry->format == EXIF_FORMAT_SHORT  ? exif_get_short(entry->data, order)
                           : entry->format == EXIF_FORMAT_LONG ? exif_get_long(entry->data, order)
                                                               : 0;
    using enum Rotation;
    constexpr std::array<Orientation, 8> meanings{{{None, false},
                                                   {None, true},
                                                   {Half, false},
                                                   {Half, true},
                                                   {ThreeQuarters, true},
                                                   {Quarter, false},
                                                   {Quarter, true},
                                                   {ThreeQuarters, false}}};
    return value >= 1 && value <= meanings.size() ? meanings[value - 1] : Orientation{};
}

}  // namespace epd
