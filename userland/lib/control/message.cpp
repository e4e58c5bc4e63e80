// SPDX-License-Identifier: MIT
#include "control/message.hpp"

#include <sys/socket.h>

#include <algorithm>
#include <array>

#include "base/error.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd {
namespace {

/// In the order of Verb.
constexpr std::array<std::string_view, 14> verbs = {
    "status",   "status-json", "mode",  "require", "note",  "failure", "own-picture",
    "waveform", "clean",       "sleep", "park",    "probe", "glass",   "measurements"};

std::pair<std::string_view, std::string_view> first_line_and_rest(std::string_view packet) {
    const std::size_t end = std::min(packet.find('\n'), packet.size());
    return {packet.substr(0, end), packet.substr(std::min(end + 1, packet.size()))};
}

void check_size(std::string_view packet) {
    if (packet.size() > message_limit) {
        fail("the message is larger than the daemon's limit of {} KiB", message_limit / 1024);
    }
}

}  // namespace

std::string encode_message(const Message& message) {
    std::string packet =
        formatted("{}\n{}", verbs.at(static_cast<std::size_t>(message.verb)), message.text);
    check_size(packet);
    return packet;
}

Message decode_message(std::string_view packet) {
    check_size(packet);
    const auto [word, text] = first_line_and_rest(packet);
    const auto* verb = ranges::find(verbs, word);
    if (verb == verbs.end()) {
        fail("the daemon does not know the request \"{}\"; restart it if it was upgraded",
             printable(word.substr(0, 32)));
    }
    return {static_cast<Verb>(verb - verbs.begin()), std::string(text)};
}

std::string encode_reply(bool done, std::string_view text) {
    return formatted("{}\n{}", done ? "done" : "failed", text.substr(0, message_limit / 2));
}

std::string decode_reply(std::string_view packet) {
    const auto [word, text] = first_line_and_rest(packet);
    if (word != "done") {
        fail("{}", text);
    }
    return std::string(text);
}

std::filesystem::path socket_path(const std::string& display) {
    return "/run/epd/" + display + ".sock";
}

std::filesystem::path glass_path(const std::string& display) {
    return socket_path(display).replace_extension("glass");
}

sockaddr_un socket_address(const std::filesystem::path& path) {
    sockaddr_un address{.sun_family = AF_UNIX};
    if (path.native().size() >= sizeof address.sun_path) {
        fail("the socket's path {} is too long", path.string());
    }
    ranges::copy(path.native(), address.sun_path);
    return address;
}

}  // namespace epd
