// SPDX-License-Identifier: MIT
#include <png.h>

#include <cstdio>

#include "base/error.hpp"
#include "image/escape.hpp"
#include "image/picture_file.hpp"

namespace epd {
namespace {

class PngWriter {
public:
    PngWriter()
        : png_(png_create_write_struct(PNG_LIBPNG_VER_STRING, this, on_error, [](auto, auto) {})),
          info_(png_create_info_struct(png_)) {}
    PngWriter(const PngWriter&) = delete;
    PngWriter& operator=(const PngWriter&) = delete;
    ~PngWriter() { png_destroy_write_struct(&png_, &info_); }

    std::string encode(const Image& image) {
        if (info_ == nullptr) {
            throw std::bad_alloc();
        }
        escape_.around([&] {
            png_set_write_fn(png_, this, on_write, [](png_structp) {});
            png_set_IHDR(png_, info_, image.width(), image.height(), 8, PNG_COLOR_TYPE_RGB,
                         PNG_INTERLACE_NONE, PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
            // Dithered pictures gain nothing from filters, and little from a longer search.
            png_set_filter(png_, PNG_FILTER_TYPE_DEFAULT, PNG_FILTER_NONE);
            png_set_compression_level(png_, 1);
            png_write_info(png_, info_);
            for (int y = 0; y < image.height(); ++y) {
                png_write_row(png_, reinterpret_cast<png_const_bytep>(image.row(y).data()));
            }
            png_write_end(png_, nullptr);
        });
        return std::move(file_);
    }

private:
    static void on_error(png_structp png, png_const_charp message) {
        auto& self = *static_cast<PngWriter*>(png_get_error_ptr(png));
        self.escape_.inside([&] { fail("cannot encode a PNG: {}", message); });
    }

    static void on_write(png_structp png, png_bytep bytes, std::size_t count) {
        auto& self = *static_cast<PngWriter*>(png_get_io_ptr(png));
        self.escape_.inside(
            [&] { self.file_.append(reinterpret_cast<const char*>(bytes), count); });
    }

    Escape escape_;
    std::string file_;
    png_structp png_;
    png_infop info_;
};

}  // namespace

void save_png(const std::filesystem::path& path, const Image& image) {
    const std::string content = PngWriter().encode(image);
    const bool piped = path == "-";
    std::FILE* file = piped ? stdout : std::fopen(path.c_str(), "wbe");
    const bool written =
        file != nullptr && std::fwrite(content.data(), content.size(), 1, file) == 1;
    const bool closed = file != nullptr && (piped ? std::fflush(file) : std::fclose(file)) == 0;
    if (!written || !closed) {
        fail_errno("cannot write {}", piped ? "standard output" : path.string());
    }
}

}  // namespace epd
