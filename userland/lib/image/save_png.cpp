// SPDX-License-Identifier: MIT
#include <libdeflate.h>

#include <cstdio>
#include <memory>

#include "base/callback.hpp"
#include "base/error.hpp"
#include "base/ranges.hpp"
#include "image/picture_file.hpp"

// libpng would pack the pixels with zlib, which takes three times as long as libdeflate.

namespace epd {
namespace {

std::string big_endian(std::uint32_t value) {
    return {static_cast<char>(value >> 24), static_cast<char>(value >> 16),
            static_cast<char>(value >> 8), static_cast<char>(value)};
}

void add_chunk(std::string& file, std::string_view name, std::string_view data) {
    file += big_endian(data.size());
    const std::size_t start = file.size();
    file.append(name).append(data);
    file += big_endian(libdeflate_crc32(0, &file[start], file.size() - start));
}

/// `fill` writes the pixels of one row.
std::string encode_png(Size size, Callback<void(int y, Rgb* row)> fill) {
    // Dithered pictures gain nothing from filters, and little from a longer search. A zero before
    // each row says that it has none.
    constexpr int quickest = 1;
    const int stride = 1 + size.width * int{sizeof(Rgb)};
    Raster<std::uint8_t> rows({stride, size.height});
    for (int y = 0; y < size.height; ++y) {
        fill(y, reinterpret_cast<Rgb*>(&rows.at(1, y)));
    }
    const std::unique_ptr<libdeflate_compressor, decltype(&libdeflate_free_compressor)> packer(
        libdeflate_alloc_compressor(quickest), libdeflate_free_compressor);
    if (!packer) {
        throw std::bad_alloc();
    }
    const std::size_t room = libdeflate_zlib_compress_bound(packer.get(), rows.pixels().size());
    const auto packed = std::make_unique_for_overwrite<char[]>(room);
    const std::size_t length = libdeflate_zlib_compress(packer.get(), rows.pixels().data(),
                                                        rows.pixels().size(), packed.get(), room);

    rows = {};
    constexpr std::string_view eight_bit_rgb("\x08\x02\0\0\0", 5);
    std::string file = "\x89PNG\r\n\x1A\n";
    add_chunk(file, "IHDR",
              (big_endian(size.width) + big_endian(size.height)).append(eight_bit_rgb));
    add_chunk(file, "IDAT", {packed.get(), length});
    add_chunk(file, "IEND", "");
    return file;
}

void write_picture(const std::filesystem::path& path, const std::string& content) {
    const bool piped = path == "-";
    std::FILE* file = piped ? stdout : std::fopen(path.c_str(), "wbe");
    const bool written =
        file != nullptr && std::fwrite(content.data(), content.size(), 1, file) == 1;
    const bool closed = file != nullptr && (piped ? std::fflush(file) : std::fclose(file)) == 0;
    if (!written || !closed) {
        fail_errno("cannot write {}", piped ? "standard output" : path.string());
    }
}

}  // namespace

void save_png(const std::filesystem::path& path, const Image& image) {
    write_picture(
        path, encode_png(image.size(), [&](int y, Rgb* row) { ranges::copy(image.row(y), row); }));
}

void save_png(const std::filesystem::path& path, const Frame& frame, const InkColours& colours) {
    write_picture(path, encode_png(frame.size(), [&](int y, Rgb* row) {
                      ranges::transform(frame.row(y), row, [&](Ink ink) {
                          return colours[static_cast<std::size_t>(ink)];
                      });
                  }));
}

}  // namespace epd
