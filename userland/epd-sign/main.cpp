// SPDX-License-Identifier: MIT

#include "base/callback.hpp"
#include "base/heap.hpp"
#include "base/poll.hpp"
#include "base/stop_signals.hpp"
#include "epd-sign/source.hpp"

namespace epd::sign {
namespace {

/// As the daemon's care.sleep_after is by default.
constexpr Duration rest_after = 10s;

std::unique_ptr<Source> open_source(const Sign& sign) {
    const Options& options = sign.options;
    return !options.url.empty()      ? url_source(sign)
           : !options.folder.empty() ? folder_source(sign)
           : !options.trmnl.empty()  ? trmnl_source(sign)
                                     : mqtt_source(sign);
}

enum class Event { Timeout, News, Stop };

Event await_event(int stop, int news, Duration timeout) {
    const auto waits = poll_for(timeout, stop, news);
    return waits[0].revents != 0   ? Event::Stop
           : waits[1].revents != 0 ? Event::News
                                   : Event::Timeout;
}

void keep_showing(const Sign& sign, Source& source, int stop) {
    Backoff backoff(2s, std::clamp<Duration>(sign.options.every.value_or(5min), 30s, 5min));
    Complaints complaints;
    const auto succeeds = [&](Callback<void()> action) {
        try {
            action();
            return true;
        } catch (const UsageError&) {
            throw;
        } catch (const Error& error) {
            if (await_event(stop, -1, {}) != Event::Stop) {
                complaints.add(error.what());
            }
            return false;
        }
    };
    for (Event event = Event::Timeout; event != Event::Stop;) {
        Duration wait{};
        if (succeeds([&] { wait = source.step(); })) {
            backoff.reset();
            if (complaints.clear()) {
                complain("it works again");
            }
        } else {
            wait = backoff.next();
        }
        const Time due = now() + wait;
        event = await_event(stop, source.news(), std::min(wait, rest_after));
        if (event == Event::Timeout && wait > rest_after) {
            succeeds([&] { sign.glass.rest(); });
            sign.notebook.save();
            event = await_event(stop, source.news(), due - now());
        }
    }
}

void run(const Options& options) {
    Glass glass(options);
    const Fd stop = catch_signals();
    Notebook notebook(options, glass);
    const Web web(options, stop.get());
    const Sign sign{options, glass, notebook, web};
    if (const std::unique_ptr<Source> source = open_source(sign); options.once) {
        source->step();
    } else {
        keep_showing(sign, *source, stop.get());
    }
    notebook.save();
    glass.close();
}

}  // namespace

}  // namespace epd::sign

int main(int argc, char** argv) {
    epd::return_freed_memory();
    epd::sign::Options options;
    const auto define = [&options](epd::Command program) {
        add_options(program, options);
        program.on_run([program, &options] {
            complete(program, options);
            epd::sign::run(options);
        });
    };
    return epd::run_program("epd-sign",
                            "Keeps an e-paper panel fed from a URL, a folder, TRMNL or MQTT.",
                            define, argc, argv);
}
