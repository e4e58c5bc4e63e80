// SPDX-License-Identifier: MIT
#include "text/qr_code.hpp"

#include <memory>

#include "base/error.hpp"
#include "base/library.hpp"

namespace epd {
namespace {

/// QRcode.
struct Symbol {
    int version;
    int width;
    /// The lowest bit is set for a dark module.
    const std::uint8_t* modules;
};

struct Qrencode {
    Library library{"libqrencode.so.4", "libqrencode4", "a QR code"};
    EPD_IMPORT(QRcode_encodeString, Symbol*(const char*, int, int, int, int));
    EPD_IMPORT(QRcode_free, void(Symbol*));
};

}  // namespace

Stencil qr_code(std::string_view data, const TextStyle& style, Size size) {
    constexpr int medium_correction = 1;
    constexpr int byte_mode = 2;
    constexpr int quiet_zone = 4;
    static const Qrencode qrencode;
    const std::unique_ptr<Symbol, void (*)(Symbol*)> symbol(
        qrencode.QRcode_encodeString(std::string(data).c_str(), 0, medium_correction, byte_mode, 1),
        qrencode.QRcode_free);
    if (!symbol) {
        throw PictureError(data.empty() ? "a QR code needs some text"
                                        : formatted("no QR code holds {} bytes", data.size()));
    }
    const int side = symbol->width + 2 * quiet_zone;
    const int scale = std::min(size.width, size.height) / side;
    if (scale == 0) {
        throw PictureError(
            formatted("this QR code needs {0}x{0} pixels, and does not fit in {1}x{2}", side,
                      size.width, size.height));
    }
    const int left = offset_for(style.across, size.width - side * scale) + quiet_zone * scale;
    const int top = offset_for(style.down, size.height - side * scale) + quiet_zone * scale;
    Stencil stencil{Raster<std::uint8_t>(size)};
    for (int y = 0; y < symbol->width; ++y) {
        for (int x = 0; x < symbol->width; ++x) {
            stencil.marks.fill({left + x * scale, top + y * scale, scale, scale},
                               symbol->modules[y * symbol->width + x] & 1);
        }
    }
    return stencil;
}

}  // namespace epd
