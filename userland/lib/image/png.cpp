// SPDX-License-Identifier: MIT
#include <png.h>

#include <cmath>

#include "base/error.hpp"
#include "image/escape.hpp"
#include "image/exif.hpp"
#include "image/formats.hpp"

namespace epd {
namespace {

class PngReader {
public:
    explicit PngReader(Input& input)
        : input_(input),
          png_(png_create_read_struct(PNG_LIBPNG_VER_STRING, this, on_error, [](auto, auto) {})),
          info_(png_create_info_struct(png_)) {}
    PngReader(const PngReader&) = delete;
    PngReader& operator=(const PngReader&) = delete;
    ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

    /// Returns the orientation that was used: `known`, or what the file gives before its pixels.
    Orientation decode(Fitter& fitter, std::optional<Orientation> known) {
        read_info();
        const Header header{
            .size = fitter.checked_size(png_get_image_width(png_, info_),
                                        png_get_image_height(png_, info_)),
            .orientation = known.value_or(orientation()),
            .encoding = encoding(),
            .has_alpha = (png_get_color_type(png_, info_) & PNG_COLOR_MASK_ALPHA) != 0 ||
                         png_get_valid(png_, info_, PNG_INFO_tRNS) != 0};
        fitter.begin(header);
        escape_.around([&] {
            png_set_expand(png_);
            png_set_scale_16(png_);
            png_set_gray_to_rgb(png_);
            png_set_add_alpha(png_, 0xFF, PNG_FILLER_AFTER);
            png_read_update_info(png_, info_);
        });
        if (png_get_interlace_type(png_, info_) == PNG_INTERLACE_NONE) {
            read_pass(fitter, header.size, {0, 0, 1, 1});
        } else {
            for (int pass = 0; pass < PNG_INTERLACE_ADAM7_PASSES; ++pass) {
                read_pass(fitter, header.size,
                          {PNG_PASS_START_COL(pass), PNG_PASS_START_ROW(pass),
                           PNG_PASS_COL_OFFSET(pass), PNG_PASS_ROW_OFFSET(pass)});
            }
        }
        escape_.around([&] { png_read_end(png_, info_); });
        return header.orientation;
    }

    /// By the chunks read so far.
    Orientation orientation() const {
        png_bytep block = nullptr;
        png_uint_32 size = 0;
        return png_get_eXIf_1(png_, info_, &size, &block) != 0 ? exif_orientation({block, size})
                                                               : Orientation{};
    }

private:
    void read_info() {
        if (info_ == nullptr) {
            throw std::bad_alloc();
        }
        escape_.around([&] {
            png_set_read_fn(png_, this, on_read);
            png_set_user_limits(png_, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
            // Text is of no use here, and may unpack to megabytes.
            png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER,
                                        reinterpret_cast<png_const_bytep>("tEXt\0zTXt\0iTXt\0sPLT"),
                                        4);
            png_read_info(png_, info_);
        });
    }

    Encoding encoding() const {
        png_charp name = nullptr;
        int compression = 0;
        png_bytep profile = nullptr;
        png_uint_32 size = 0;
        if (png_get_iCCP(png_, info_, &name, &compression, &profile, &size) != 0) {
            return {.profile = {profile, profile + size}};
        }
        // Programs that write a gamma near 2.2 mean sRGB.
        double exponent = 0;
        const bool stated = png_get_gAMA(png_, info_, &exponent) != 0 && exponent > 0;
        return {.gamma = stated && std::abs(1 / exponent - 2.2) > 0.15 ? 1 / exponent : 0};
    }

    /// `grid` is the first pixel of the pass, and the steps to the next.
    void read_pass(Fitter& fitter, Size size, Rect grid) {
        std::vector<Pixel> row(size.width);
        const int count = divide_up(size.width - grid.x, grid.width);
        for (int y = grid.y; count > 0 && y < size.height; y += grid.height) {
            escape_.around(
                [&] { png_read_row(png_, reinterpret_cast<png_bytep>(row.data()), nullptr); });
            fitter.add({std::span(row).first(count), y, grid.x, grid.width});
        }
    }

    static void on_error(png_structp png, png_const_charp message) {
        auto& self = *static_cast<PngReader*>(png_get_error_ptr(png));
        self.escape_.inside([&] { self.input_.fail_damaged(message); });
    }

    static void on_read(png_structp png, png_bytep into, std::size_t count) {
        auto& self = *static_cast<PngReader*>(png_get_io_ptr(png));
        self.escape_.inside([&] { self.input_.read({into, count}); });
    }

    Input& input_;
    Escape escape_;
    png_structp png_;
    png_infop info_;
};

}  // namespace

void decode_png(Input& input, Fitter& fitter) {
    PngReader reader(input);
    const Orientation used = reader.decode(fitter, std::nullopt);
    // ImageMagick puts the EXIF block after the pixels.
    const Orientation stated = reader.orientation();
    if (stated.rotation != used.rotation || stated.mirror != used.mirror) {
        if (!input.rewind()) {
            fail(
                "{} gives its orientation after its pixels, too late for a pipe; save it to a "
                "file and name that",
                input.name());
        }
        PngReader(input).decode(fitter, stated);
    }
}

}  // namespace epd
