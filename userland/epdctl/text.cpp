// SPDX-License-Identifier: MIT
#include "base/text.hpp"
#include "cli/text_options.hpp"
#include "epdctl/commands.hpp"
#include "epdctl/line_feed.hpp"
#include "epdctl/target_options.hpp"
#include "target/show.hpp"

namespace epd {
namespace {

struct TextArguments {
    std::vector<std::string> words;
    Text text{.warn = warn};
    bool bar = false;
    bool qr = false;
    std::optional<Rect> rect;
    PictureOptions page;
    std::optional<Mode> mode;
    TargetOptions target;
};

/// A rectangle is given as the reader sees it, so a turn is that of the whole screen.
ShowOptions placed(const TextArguments& arguments, const Target& target) {
    ShowOptions options{.picture = arguments.page, .mode = arguments.mode.value_or(Mode::Auto)};
    if (arguments.rect) {
        PictureOptions& page = options.picture;
        const std::optional<Turn> turn = page.framing.over(target.settings().framing).turn;
        const bool sideways = turn == Turn::Best && target.size().height > target.size().width;
        page.mounting = sideways ? Rotation::ThreeQuarters : rotation_in(turn);
        page.framing.turn = Turn::None;
        const Size screen = rotate(target.size(), page.mounting);
        options.area =
            orient(checked_area(arguments.rect, screen), screen, {page.mounting, page.mirror});
    }
    return options;
}

/// Shows each line of standard input, as far as the panel keeps up, and always the last.
void follow(Target& target, Text text, ShowOptions options, bool stays_awake) {
    LineFeed feed;
    bool owed = false;
    int refused = 0;
    std::optional<Duration> wait;
    while (!feed.ended()) {
        std::optional<std::string> line = feed.next(wait);
        owed |= line.has_value();
        text.words = std::move(line).value_or(text.words);
        if (!owed || feed.interrupted()) {
            if (stays_awake && wait && !feed.ended()) {
                target.sleep();
            }
            wait.reset();
            continue;
        }
        options.may_defer = !feed.ended();
        Duration later{};
        try {
            later = show_picture(target, text, options);
        } catch (const PictureError& error) {
            if (feed.ended()) {
                throw;
            }
            warn(error.what());
            ++refused;
        }
        owed = later > 0s;
        wait = owed ? later : target.settings().care.sleep_after;
    }
    if (refused > 0) {
        fail("{} of the lines could not be shown", refused);
    }
}

void write_words(const TextArguments& arguments) {
    if (arguments.bar && arguments.qr) {
        throw UsageError("--bar does not go with --qr");
    }
    Text text = arguments.text;
    text.words = join_as(arguments.words, " ");
    text.style.form = arguments.bar ? Form::Bar : arguments.qr ? Form::Qr : Form::Words;
    if (text.words != "-") {
        with_target(arguments.target,
                    [&](Target& target) { show_picture(target, text, placed(arguments, target)); });
        return;
    }
    TargetOptions lasting = resolve(arguments.target);
    lasting.stay_awake = true;
    with_target(lasting, [&](Target& target) {
        follow(target, text, placed(arguments, target), route_of(lasting) != Route::Daemon);
    });
}

}  // namespace

void add_text(Command program) {
    Command command = program.subcommand("text", "Show words, a progress bar or a QR code");
    auto& arguments = command.runs(write_words);
    command.texts("words", arguments.words, "- for lines from standard input, one after the other")
        .required()
        .named("WORDS");
    command.flag("--bar", arguments.bar, "The words are a percentage, then any caption");
    command.flag("--qr", arguments.qr, "Show the words as a QR code");
    add_rect_option(command, arguments.rect, "Draw only here, and leave the rest of the glass");
    add_mode_option(command, "--mode", arguments.mode, "How to refresh");
    add_text_options(command, arguments.text.style, arguments.text.ink);
    add_page_options(command, arguments.page);
    add_target_options(command, arguments.target);
}

}  // namespace epd
