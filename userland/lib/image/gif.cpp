// SPDX-License-Identifier: MIT
#include <gif_lib.h>

#include <algorithm>

#include "base/ranges.hpp"
#include "image/formats.hpp"

namespace epd {
namespace {

constexpr Pixel blank{255, 255, 255, 255};

/// Shows the first frame, and reads the others only to see that the file is whole.
class GifReader {
public:
    explicit GifReader(Input& input) : input_(input) {}
    GifReader(const GifReader&) = delete;
    GifReader& operator=(const GifReader&) = delete;
    ~GifReader() { DGifCloseFile(gif_, nullptr); }

    void decode(Fitter& fitter) {
        int error = 0;
        gif_ = DGifOpen(this, on_read, &error);
        if (gif_ == nullptr) {
            report(error);
        }
        bool shown = false;
        for (GifRecordType type = next_record(); type != TERMINATE_RECORD_TYPE;
             type = next_record()) {
            if (type == EXTENSION_RECORD_TYPE) {
                read_extension();
                continue;
            }
            check(DGifGetImageHeader(gif_));
            if (std::exchange(shown, true)) {
                skip_frame();
            } else {
                read_frame(fitter);
            }
        }
        if (!shown) {
            input_.fail_damaged("it has no frame");
        }
    }

private:
    GifRecordType next_record() {
        GifRecordType type = UNDEFINED_RECORD_TYPE;
        check(DGifGetRecordType(gif_, &type));
        return type;
    }

    void read_extension() {
        int code = 0;
        GifByteType* block = nullptr;
        check(DGifGetExtension(gif_, &code, &block));
        GraphicsControlBlock control{};
        if (code == GRAPHICS_EXT_FUNC_CODE && block != nullptr &&
            DGifExtensionToGCB(block[0], block + 1, &control) == GIF_OK) {
            transparent_ = control.TransparentColor;
        }
        while (block != nullptr) {
            check(DGifGetExtensionNext(gif_, &block));
        }
    }

    void skip_frame() {
        GifByteType* block = nullptr;
        do {
            check(DGifGetCodeNext(gif_, &block));
        } while (block != nullptr);
    }

    std::array<Pixel, 256> colours() const {
        const ColorMapObject* map =
            gif_->Image.ColorMap != nullptr ? gif_->Image.ColorMap : gif_->SColorMap;
        if (map == nullptr) {
            input_.fail_damaged("it has no colour table");
        }
        std::array<Pixel, 256> result{};
        for (int i = 0; i < map->ColorCount; ++i) {
            result[i] = {map->Colors[i].Red, map->Colors[i].Green, map->Colors[i].Blue};
        }
        if (transparent_ != NO_TRANSPARENT_COLOR) {
            result[transparent_] = blank;
        }
        return result;
    }

    void read_frame(Fitter& fitter) {
        const Rect frame{gif_->Image.Left, gif_->Image.Top, gif_->Image.Width, gif_->Image.Height};
        fitter.checked_size(frame.width, frame.height);
        const Size size{std::max(gif_->SWidth, right(frame)),
                        std::max(gif_->SHeight, bottom(frame))};
        fitter.begin({.size = size});
        std::vector<Pixel> row(size.width, blank);
        for (int y = 0; y < size.height; ++y) {
            if (y < frame.y || y >= bottom(frame)) {
                fitter.add({row, y});
            }
        }
        using Passes = std::vector<std::pair<int, int>>;
        const auto table = colours();
        std::vector<GifPixelType> indices(frame.width);
        for (const auto& [first, step] :
             gif_->Image.Interlace ? Passes{{0, 8}, {4, 8}, {2, 4}, {1, 2}} : Passes{{0, 1}}) {
            for (int y = frame.y + first; y < bottom(frame); y += step) {
                check(DGifGetLine(gif_, indices.data(), frame.width));
                ranges::transform(indices, &row[frame.x], [&](int index) { return table[index]; });
                fitter.add({row, y});
            }
        }
    }

    void check(int status) const {
        if (status != GIF_OK) {
            report(gif_->Error);
        }
    }

    [[noreturn]] void report(int error) const {
        if (read_error_) {
            std::rethrow_exception(read_error_);
        }
        const char* text = GifErrorString(error);
        input_.fail_damaged(text != nullptr ? text : "it breaks the GIF format");
    }

    static int on_read(GifFileType* gif, GifByteType* into, int count) {
        auto& self = *static_cast<GifReader*>(gif->UserData);
        try {
            self.input_.read({into, static_cast<std::size_t>(count)});
            return count;
        } catch (...) {
            self.read_error_ = std::current_exception();
            return 0;
        }
    }

    Input& input_;
    GifFileType* gif_ = nullptr;
    std::exception_ptr read_error_;
    int transparent_ = NO_TRANSPARENT_COLOR;
};

}  // namespace

void decode_gif(Input& input, Fitter& fitter) {
    GifReader(input).decode(fitter);
}

}  // namespace epd
