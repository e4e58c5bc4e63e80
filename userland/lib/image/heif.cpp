// SPDX-License-Identifier: MIT
// HEIC and AVIF.
#include "base/error.hpp"
#include "image/formats.hpp"

#ifdef EPD_HAS_HEIF

#include <libheif/heif.h>

#include <memory>

#include "base/library.hpp"
#include "image/exif.hpp"

namespace epd {
namespace {

#define EPD_HEIF(name) EPD_IMPORT(name, decltype(::name))

struct Heif {
    Library library;
    EPD_HEIF(heif_init);
    EPD_HEIF(heif_context_alloc);
    EPD_HEIF(heif_context_free);
    EPD_HEIF(heif_context_read_from_memory_without_copy);
    EPD_HEIF(heif_context_get_primary_image_handle);
    EPD_HEIF(heif_image_handle_release);
    EPD_HEIF(heif_image_handle_get_width);
    EPD_HEIF(heif_image_handle_get_height);
    EPD_HEIF(heif_image_handle_has_alpha_channel);
    EPD_HEIF(heif_image_handle_get_raw_color_profile_size);
    EPD_HEIF(heif_image_handle_get_raw_color_profile);
    EPD_HEIF(heif_image_handle_get_nclx_color_profile);
    EPD_HEIF(heif_image_handle_get_list_of_metadata_block_IDs);
    EPD_HEIF(heif_image_handle_get_metadata_size);
    EPD_HEIF(heif_image_handle_get_metadata);
    EPD_HEIF(heif_nclx_color_profile_free);
    EPD_HEIF(heif_decoding_options_alloc);
    EPD_HEIF(heif_decoding_options_free);
    EPD_HEIF(heif_decode_image);
    EPD_HEIF(heif_image_release);
    EPD_HEIF(heif_image_get_width);
    EPD_HEIF(heif_image_get_height);
    EPD_HEIF(heif_image_get_plane_readonly);
};

template <typename Thing, typename Release>
std::unique_ptr<Thing, Release> owned(Thing* thing, Release release) {
    if (thing == nullptr) {
        throw std::bad_alloc();
    }
    return {thing, release};
}

void check_heif(const Input& input, heif_error error) {
    if (error.code == heif_error_Ok) {
        return;
    }
    if (error.subcode == heif_suberror_End_of_data) {
        input.fail_truncated();
    }
    if (error.code == heif_error_Memory_allocation_error &&
        error.subcode != heif_suberror_Security_limit_exceeded) {
        throw std::bad_alloc();
    }
    if (error.subcode == heif_suberror_Unsupported_codec ||
        error.code == heif_error_Plugin_loading_error) {
        fail(
            "libheif has no decoder for {}; install libheif-plugin-libde265 for HEIC, or "
            "libheif-plugin-dav1d for AVIF",
            input.name());
    }
    input.fail_damaged(error.message);
}

Encoding heif_encoding(const Heif& heif, const heif_image_handle* handle) {
    Encoding encoding{.profile = Bytes(heif.heif_image_handle_get_raw_color_profile_size(handle))};
    if (!encoding.profile.empty()) {
        heif.heif_image_handle_get_raw_color_profile(handle, encoding.profile.data());
        return encoding;
    }
    heif_color_profile_nclx* stated = nullptr;
    if (heif.heif_image_handle_get_nclx_color_profile(handle, &stated).code == heif_error_Ok) {
        const auto nclx = owned(stated, heif.heif_nclx_color_profile_free);
        if (nclx->color_primary_white_y > 0) {
            encoding.primaries = {nclx->color_primary_red_x,   nclx->color_primary_red_y,
                                  nclx->color_primary_green_x, nclx->color_primary_green_y,
                                  nclx->color_primary_blue_x,  nclx->color_primary_blue_y,
                                  nclx->color_primary_white_x, nclx->color_primary_white_y};
        }
    }
    return encoding;
}

/// libheif obeys a file's own turns, which its EXIF block only repeats. But converters write files
/// that have none, and keep the block.
Orientation orientation_left(const Heif& heif, const heif_image_handle* handle, ByteSpan file) {
    constexpr std::size_t offset_size = 4;
    const std::string_view all(reinterpret_cast<const char*>(file.data()), file.size());
    const auto has = [all](std::string_view box) {
        return all.find(box) != std::string_view::npos;
    };
    heif_item_id block = 0;
    if (has({"\0\0\0\x09irot", 8}) || has({"\0\0\0\x09imir", 8}) ||
        heif.heif_image_handle_get_list_of_metadata_block_IDs(handle, "Exif", &block, 1) != 1) {
        return {};
    }
    Bytes exif(heif.heif_image_handle_get_metadata_size(handle, block));
    const bool sound =
        exif.size() > offset_size &&
        heif.heif_image_handle_get_metadata(handle, block, exif.data()).code == heif_error_Ok;
    return sound ? exif_orientation(ByteSpan(exif).subspan(offset_size)) : Orientation{};
}

}  // namespace

void decode_heif(Input& input, Fitter& fitter) {
    constexpr std::size_t largest_file = 128 << 20;
    // The planes of YCbCr, their copy as RGB, and that turned.
    constexpr std::uint64_t bytes_a_pixel = 9;
    static const Heif heif = [&input] {
        const Heif loaded{Library("libheif.so.1", "libheif1", input.name())};
        loaded.heif_init(nullptr);
        return loaded;
    }();
    const Bytes file = input.read_rest(largest_file);
    const auto context = owned(heif.heif_context_alloc(), heif.heif_context_free);
    check_heif(input, heif.heif_context_read_from_memory_without_copy(context.get(), file.data(),
                                                                      file.size(), nullptr));
    heif_image_handle* primary = nullptr;
    check_heif(input, heif.heif_context_get_primary_image_handle(context.get(), &primary));
    const auto handle = owned(primary, heif.heif_image_handle_release);
    const Size size = fitter.checked_size(heif.heif_image_handle_get_width(primary),
                                          heif.heif_image_handle_get_height(primary));
    fitter.require_memory(bytes_a_pixel * size.width * size.height, "libheif unpacks it whole");

    const bool alpha = heif.heif_image_handle_has_alpha_channel(primary) != 0;
    const auto options = owned(heif.heif_decoding_options_alloc(), heif.heif_decoding_options_free);
    options->convert_hdr_to_8bit = 1;
    heif_image* decoded = nullptr;
    check_heif(input, heif.heif_decode_image(
                          primary, &decoded, heif_colorspace_RGB,
                          alpha ? heif_chroma_interleaved_RGBA : heif_chroma_interleaved_RGB,
                          options.get()));
    const auto image = owned(decoded, heif.heif_image_release);
    int stride = 0;
    const std::uint8_t* pixels =
        heif.heif_image_get_plane_readonly(decoded, heif_channel_interleaved, &stride);
    if (pixels == nullptr) {
        input.fail_damaged("it has no pixels");
    }
    fitter.add_all(
        {pixels,
         fitter.checked_size(heif.heif_image_get_width(decoded, heif_channel_interleaved),
                             heif.heif_image_get_height(decoded, heif_channel_interleaved)),
         alpha ? 4 : 3, stride},
        heif_encoding(heif, primary), orientation_left(heif, primary, file));
}

}  // namespace epd

#else

void epd::decode_heif(Input& input, Fitter& /*fitter*/) {
    fail(
        "{} is HEIC or AVIF, and this build lacks libheif; install libheif-dev and build again, or "
        "use the epd package",
        input.name());
}

#endif
