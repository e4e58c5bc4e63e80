// SPDX-License-Identifier: MIT
#include "image/formats.hpp"

#include <algorithm>
#include <cctype>

#include "base/error.hpp"
#include "base/ranges.hpp"

namespace epd {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t head_size = 16384;

/// In a signature, ? stands for any byte.
bool matches(std::string_view head, std::string_view signature) {
    return std::ranges::equal(head.substr(0, signature.size()), signature,
                              [](char got, char wanted) { return wanted == '?' || got == wanted; });
}

constexpr std::pair<std::string_view, Decoder> supported[] = {
    {"\x89PNG", decode_png},       {"\xFF\xD8\xFF", decode_jpeg},
    {"GIF87a", decode_gif},        {"GIF89a", decode_gif},
    {"RIFF????WEBP", decode_webp}, {"BM?????????????\0\0\0"sv, decode_bmp},
    {"????ftypavi", decode_heif},  {"????ftyphe", decode_heif},
    {"????ftypmif1", decode_heif}, {"????ftypmsf1", decode_heif},
};

bool is_pnm(std::string_view head) {
    return head.size() > 2 && head[0] == 'P' && head[1] >= '1' && head[1] <= '7' &&
           (head[2] == '#' || std::isspace(static_cast<unsigned char>(head[2])) != 0);
}

struct Unsupported {
    std::string_view name;
    /// Takes the file's name.
    std::string_view command;
    std::vector<std::string_view> signatures;
};

constexpr std::string_view image_magick = "convert {}'[0]' picture.png";

/// The first match counts.
std::vector<Unsupported> foreign_formats() {
    return {
        {"camera raw",
         "dcraw -c {} > picture.ppm",
         {"????ftypcrx", "II*\0????CR"sv, "FUJIFILM", "IIRO", "IIU\0"sv}},
        {"video",
         "ffmpeg -i {} -frames:v 1 picture.png",
         {"????ftyp", "\x1A\x45\xDF\xA3", "RIFF????AVI"}},
        {"PDF", "pdftoppm -png -singlefile {} picture", {"%PDF"}},
        {"PostScript", "gs -sDEVICE=png16m -o picture.png {}", {"%!PS", "\xC5\xD0\xD3\xC6"}},
        {"JPEG XL", "djxl {} picture.png", {"\xFF\x0A", "????JXL "}},
        {"JPEG 2000", "opj_decompress -i {} -o picture.png", {"????jP  ", "\xFF\x4F\xFF\x51"}},
        {"TIFF", image_magick, {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}},
        {"Photoshop", image_magick, {"8BPS"}},
        {"GIMP", "convert {} -flatten picture.png", {"gimp xcf"}},
        {"ICO", image_magick, {"\0\0\1\0?\0"sv}},
        {"XBM or XPM", image_magick, {"#define ", "/* XPM */"}},
        {"gzip", "zcat {} > picture", {"\x1F\x8B"}},
    };
}

std::string shell_word(const std::string& name) {
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || "/._-+"sv.find(c) != std::string_view::npos;
    };
    if (name == "standard input" || ranges::all_of(name, is_plain)) {
        return name == "standard input" ? "FILE" : name;
    }
    std::string word = "'";
    for (const char c : name) {
        word += c == '\'' ? R"('\'')" : std::string(1, c);
    }
    return word + "'";
}

[[noreturn]] void refuse(const Input& input, std::string_view format, std::string_view command) {
    fail("{} is in {} format, which is not supported; convert it with: {}", input.name(), format,
         formatted_from(command, {shell_word(input.name())}));
}

/// Fails for an HTML page.
bool is_svg(const Input& input, std::string_view head) {
    std::string text;
    for (const unsigned char c : head) {
        // Without its zeros, UTF-16 reads as ASCII.
        text.append(c == 0 ? 0 : 1, static_cast<char>(std::tolower(c)));
    }
    const std::size_t html = std::min(text.find("<html"), text.find("<!doctype html"));
    const std::size_t svg = std::min(text.find("<svg"), text.find("<!doctype svg"));
    if (svg < html) {
        return true;
    }
    if (html != std::string::npos) {
        fail(
            "{} is an HTML page, not a picture; check the address that it came from, or render it "
            "with: chromium --headless --screenshot=picture.png {}",
            input.name(), shell_word(input.name()));
    }
    return false;
}

}  // namespace

Decoder decoder_for(Input& input) {
    std::string_view head = input.peek(32);
    if (head.empty()) {
        fail("{} is empty; check the program or the download that made it", input.name());
    }
    for (const auto& [signature, decoder] : supported) {
        if (matches(head, signature)) {
            return decoder;
        }
        if (head.size() > 1 && signature[0] != '?' &&
            matches(head, signature.substr(0, head.size()))) {
            input.fail_truncated();
        }
    }
    if (is_pnm(head)) {
        return decode_pnm;
    }
    head = input.peek(head_size);
    for (const Unsupported& format : foreign_formats()) {
        if (ranges::any_of(format.signatures, [&](auto sign) { return matches(head, sign); })) {
            refuse(input, format.name, format.command);
        }
    }
    if (is_svg(input, head)) {
        return decode_svg;
    }
    fail(
        "{} is not a PNG, JPEG, BMP, GIF, WebP, PNM, HEIC, AVIF or SVG picture; if it is some "
        "other picture, "
        "convert it with: convert {} picture.png",
        input.name(), shell_word(input.name()));
}

}  // namespace epd
