// SPDX-License-Identifier: MIT
#pragma once

#include <sys/un.h>

#include <filesystem>
#include <string>
#include <string_view>

// The control socket is private to epdd and epdctl. A connection carries one packet each way:
// a word, a line feed, and a text.

namespace epd {

/// Holds the largest waveform file that the daemon takes.
inline constexpr std::size_t message_limit = std::size_t{96} * 1024;

enum class Verb {
    Status,      ///< The reply is the status for a person.
    StatusJson,  ///< The reply is the status as JSON.
    Mode,        ///< Sets the mode if the text names one. The reply is the mode.
    Require,     ///< Fails unless the panel has the mode that the text names.
    Note,        ///< The reply is the planner's note on the last refresh.
    Failure,     ///< The reply is why the newest picture is not on the glass, if a fault is why.
    OwnPicture,  ///< The reply is not empty if the glass has a picture that the framebuffer lacks.
    Waveform,    ///< The text is a waveform file's content.
    Clean,
    Sleep,
    Park,
    Probe,         ///< Fails unless the panel answers a command.
    Glass,         ///< Writes the history to the file of glass_path().
    Measurements,  ///< The reply is the BUSY times since the last such request.
};

/// Whether the verb must wait until no refresh is running.
constexpr bool needs_panel(Verb verb) {
    return verb >= Verb::Waveform;
}

struct Message {
    Verb verb = Verb::Status;
    std::string text;

    bool operator==(const Message&) const = default;
};

std::string encode_message(const Message& message);
Message decode_message(std::string_view packet);

std::string encode_reply(bool done, std::string_view text);
/// The text of a reply. Fails with it, if the reply reports a failure.
std::string decode_reply(std::string_view packet);

std::filesystem::path socket_path(const std::string& display);
/// The socket carries no picture, so the daemon leaves the glass here when it is asked.
std::filesystem::path glass_path(const std::string& display);
sockaddr_un socket_address(const std::filesystem::path& path);

}  // namespace epd
