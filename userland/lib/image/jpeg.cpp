// SPDX-License-Identifier: MIT
#include <cstdio>
#include <cstdlib>
#include <memory>

#include <jpeglib.h>

#include <jerror.h>

#include "image/escape.hpp"
#include "image/exif.hpp"
#include "image/formats.hpp"

namespace epd {
namespace {

class JpegReader {
public:
    explicit JpegReader(Input& input) : input_(input) {
        jpeg_.err = jpeg_std_error(&errors_);
        jpeg_.client_data = this;
        errors_.error_exit = on_error;
        errors_.emit_message = on_message;
        escape_.around([&] { jpeg_create_decompress(&jpeg_); });
        jpeg_.src = &source_;
        jpeg_.progress = &progress_;
    }
    JpegReader(const JpegReader&) = delete;
    JpegReader& operator=(const JpegReader&) = delete;
    ~JpegReader() { jpeg_destroy_decompress(&jpeg_); }

    void decode(Fitter& fitter) {
        const Header header = read_header(fitter);
        jpeg_.scale_denom = fitter.begin(header);
        jpeg_.out_color_space = header.encoding.cmyk ? JCS_CMYK : JCS_EXT_RGBX;
        escape_.around([&] { jpeg_start_decompress(&jpeg_); });
        // Adobe's programs store inks inverted, and so does whatever writes Adobe's marker.
        const bool inverted = header.encoding.cmyk && jpeg_.saw_Adobe_marker != 0;
        std::vector<Pixel> row(jpeg_.output_width);
        for (int y = 0; y < static_cast<int>(jpeg_.output_height); ++y) {
            auto* samples = reinterpret_cast<JSAMPROW>(row.data());
            escape_.around([&] { jpeg_read_scanlines(&jpeg_, &samples, 1); });
            for (std::size_t i = 0; inverted && i < 4 * row.size(); ++i) {
                samples[i] = ~samples[i];
            }
            fitter.add({row, y});
        }
        escape_.around([&] { jpeg_finish_decompress(&jpeg_); });
    }

private:
    static constexpr int exif_marker = JPEG_APP0 + 1;
    static constexpr int icc_marker = JPEG_APP0 + 2;

    Header read_header(const Fitter& fitter) {
        Header header{.most_reduction = 8};
        JOCTET* profile = nullptr;
        unsigned profile_size = 0;
        bool in_scans = false;
        escape_.around([&] {
            jpeg_save_markers(&jpeg_, exif_marker, 0xFFFF);
            jpeg_save_markers(&jpeg_, icc_marker, 0xFFFF);
            jpeg_read_header(&jpeg_, TRUE);
            in_scans = jpeg_has_multiple_scans(&jpeg_) != 0;
            jpeg_read_icc_profile(&jpeg_, &profile, &profile_size);
        });
        const std::unique_ptr<JOCTET, decltype(&std::free)> owner(profile, std::free);
        header.size = fitter.checked_size(jpeg_.image_width, jpeg_.image_height);
        header.encoding = {jpeg_.num_components == 4, {profile, profile + profile_size}};
        for (const auto* marker = jpeg_.marker_list; marker != nullptr; marker = marker->next) {
            const std::string_view text(reinterpret_cast<char*>(marker->data), marker->data_length);
            if (marker->marker == exif_marker && text.starts_with("Exif")) {
                header.orientation = exif_orientation({marker->data, marker->data_length});
                break;
            }
        }
        if (in_scans) {
            std::uint64_t blocks = 0;
            for (const auto& part : std::span(jpeg_.comp_info, jpeg_.num_components)) {
                blocks += std::uint64_t{part.width_in_blocks} * part.height_in_blocks;
            }
            fitter.require_memory(blocks * sizeof(JBLOCK), "it is a progressive JPEG");
        }
        return header;
    }

    template <typename Jpeg>
    static JpegReader& of(Jpeg* jpeg) {
        return *static_cast<JpegReader*>(jpeg->client_data);
    }

    static void on_error(j_common_ptr jpeg) {
        JpegReader& self = of(jpeg);
        self.escape_.inside([&] {
            switch (jpeg->err->msg_code) {
            case JERR_OUT_OF_MEMORY:
                throw std::bad_alloc();
            case JERR_BAD_PRECISION:
                self.input_.fail_variant("a JPEG with other than 8 bits a sample");
            case JERR_SOF_UNSUPPORTED:
                self.input_.fail_variant("a lossless or hierarchical JPEG");
            case JERR_IMAGE_TOO_BIG:
                self.input_.fail_variant("too large, a JPEG of over 65500 pixels on a side");
            default:
                std::array<char, JMSG_LENGTH_MAX> text{};
                jpeg->err->format_message(jpeg, text.data());
                self.input_.fail_damaged(text.data());
            }
        });
    }

    /// After these warnings libjpeg would make up pixels. The others are common in sound files.
    static void on_message(j_common_ptr jpeg, int /*level*/) {
        const int code = jpeg->err->msg_code;
        if (code == JWRN_HIT_MARKER || code == JWRN_HUFF_BAD_CODE || code == JWRN_MUST_RESYNC ||
            code == JWRN_BOGUS_PROGRESSION) {
            on_error(jpeg);
        }
    }

    /// Each scan is a pass over the whole picture, and takes only a few bytes of a file.
    static void on_progress(j_common_ptr jpeg) {
        JpegReader& self = of(jpeg);
        if (self.jpeg_.input_scan_number > 100) {
            self.escape_.inside([&] { self.input_.fail_variant("a JPEG of over 100 scans"); });
        }
    }

    static boolean fill(j_decompress_ptr jpeg) {
        JpegReader& self = of(jpeg);
        self.escape_.inside([&] {
            // libjpeg keeps the markers that it was asked to save, however many there are.
            if (jpeg->input_scan_number == 0 && self.input_.position() > 64 << 20) {
                self.input_.fail_damaged("no pixels in its first 64 MiB");
            }
            const ByteSpan bytes = self.input_.take();
            self.source_.next_input_byte = bytes.data();
            self.source_.bytes_in_buffer = bytes.size();
        });
        return TRUE;
    }

    static void skip(j_decompress_ptr jpeg, long count) {
        jpeg_source_mgr& source = *jpeg->src;
        while (count > static_cast<long>(source.bytes_in_buffer)) {
            count -= static_cast<long>(source.bytes_in_buffer);
            fill(jpeg);
        }
        source.next_input_byte += std::max(count, 0L);
        source.bytes_in_buffer -= std::max(count, 0L);
    }

    Input& input_;
    Escape escape_;
    jpeg_error_mgr errors_{};
    jpeg_progress_mgr progress_{.progress_monitor = on_progress};
    jpeg_source_mgr source_{.init_source = [](j_decompress_ptr) {},
                            .fill_input_buffer = fill,
                            .skip_input_data = skip,
                            .resync_to_restart = jpeg_resync_to_restart,
                            .term_source = [](j_decompress_ptr) {}};
    jpeg_decompress_struct jpeg_{};
};

}  // namespace

void decode_jpeg(Input& input, Fitter& fitter) {
    JpegReader(input).decode(fitter);
}

}  // namespace epd
