// SPDX-License-Identifier: MIT
#include <webp/decode.h>
#include <webp/demux.h>

#include <memory>

#include "image/exif.hpp"
#include "image/formats.hpp"

namespace epd {
namespace {

using Demuxer = std::unique_ptr<WebPDemuxer, decltype(&WebPDemuxDelete)>;

/// The orientation comes last in a WebP file, so all of it is read first.
std::vector<std::uint8_t> read_whole(Input& input, const Fitter& fitter) {
    const std::string_view head = input.peek(64);
    const auto* bytes = reinterpret_cast<const std::uint8_t*>(head.data());
    Size size;
    if (WebPGetInfo(bytes, head.size(), &size.width, &size.height) != 0) {
        fitter.checked_size(size.width, size.height);
    }
    const std::uint64_t length =
        8 + (bytes[4] | bytes[5] << 8 | bytes[6] << 16 | std::uint64_t{bytes[7]} << 24);
    fitter.require_memory(length, "a WebP file is read whole");
    std::vector<std::uint8_t> file;
    file.reserve(std::min<std::uint64_t>(length, 64 << 20));
    while (file.size() < length) {
        const ByteSpan part = input.take(length - file.size());
        file.insert(file.end(), part.begin(), part.end());
    }
    return file;
}

ByteSpan chunk(const Demuxer& demuxer, const char* name) {
    WebPChunkIterator found{};
    if (WebPDemuxGetChunk(demuxer.get(), name, 1, &found) == 0) {
        return {};
    }
    const ByteSpan bytes(found.chunk.bytes, found.chunk.size);
    WebPDemuxReleaseChunkIterator(&found);
    return bytes;
}

/// The first frame of an animation may be only a part of the canvas; the rest stays transparent.
Raster<Pixel> decode_frame(const Input& input, const Fitter& fitter, const WebPIterator& frame,
                           Size canvas, int reduction) {
    constexpr int lossless = 2;
    WebPDecoderConfig config;
    if (WebPInitDecoderConfig(&config) == 0 ||
        WebPGetFeatures(frame.fragment.bytes, frame.fragment.size, &config.input) !=
            VP8_STATUS_OK) {
        input.fail_damaged("its first frame is not WebP");
    }
    const Size size{divide_up(canvas.width, reduction), divide_up(canvas.height, reduction)};
    const int held = config.input.format == lossless ? 4 : config.input.has_alpha != 0 ? 5 : 0;
    fitter.require_memory(std::uint64_t{4} * size.width * size.height +
                              std::uint64_t{1} * held * frame.width * frame.height,
                          "libwebp unpacks it whole");
    Raster<Pixel> pixels(size);
    Pixel& corner = pixels.at(frame.x_offset / reduction, frame.y_offset / reduction);
    config.options.use_scaling = reduction > 1 ? 1 : 0;
    config.options.scaled_width = divide_up(frame.width, reduction);
    config.options.scaled_height = divide_up(frame.height, reduction);
    config.output.colorspace = MODE_RGBA;
    config.output.is_external_memory = 1;
    config.output.u.RGBA = {reinterpret_cast<std::uint8_t*>(&corner), 4 * size.width,
                            4 * static_cast<std::size_t>(&pixels.pixels().back() + 1 - &corner)};
    const VP8StatusCode status = WebPDecode(frame.fragment.bytes, frame.fragment.size, &config);
    if (status == VP8_STATUS_OUT_OF_MEMORY) {
        throw std::bad_alloc();
    }
    if (status != VP8_STATUS_OK) {
        input.fail_damaged("its pixels cannot be unpacked");
    }
    return pixels;
}

}  // namespace

void decode_webp(Input& input, Fitter& fitter) {
    const std::vector<std::uint8_t> file = read_whole(input, fitter);
    const WebPData data{file.data(), file.size()};
    const Demuxer demuxer(WebPDemux(&data), WebPDemuxDelete);
    WebPIterator frame{};
    if (!demuxer || WebPDemuxGetFrame(demuxer.get(), 1, &frame) == 0) {
        input.fail_damaged("its chunks do not make a WebP picture");
    }
    const std::unique_ptr<WebPIterator, decltype(&WebPDemuxReleaseIterator)> owner(
        &frame, WebPDemuxReleaseIterator);
    const Size canvas = fitter.checked_size(WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_WIDTH),
                                            WebPDemuxGetI(demuxer.get(), WEBP_FF_CANVAS_HEIGHT));
    const ByteSpan profile = chunk(demuxer, "ICCP");
    const int reduction = fitter.begin({.size = canvas,
                                        .orientation = exif_orientation(chunk(demuxer, "EXIF")),
                                        .encoding = {.profile = {profile.begin(), profile.end()}},
                                        .has_alpha = true,
                                        .most_reduction = 64});
    Raster<Pixel> pixels = decode_frame(input, fitter, frame, canvas, reduction);
    for (int y = 0; y < pixels.height(); ++y) {
        fitter.add({pixels.row(y), y});
    }
}

}  // namespace epd
