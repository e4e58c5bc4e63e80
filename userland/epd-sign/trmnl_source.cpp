// SPDX-License-Identifier: MIT
#include "epd-sign/source.hpp"

#include <set>

#include "base/file.hpp"
#include "base/ranges.hpp"
#include "base/text.hpp"

namespace epd::sign {
namespace {

/// Of the first network interface that is hardware, or else of any but loopback.
std::string mac_address() {
    std::set<std::pair<bool, std::filesystem::path>> interfaces;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator("/sys/class/net", ignored)) {
        interfaces.emplace(!std::filesystem::exists(entry.path() / "device", ignored),
                           entry.path());
    }
    for (const auto& [is_virtual, path] : interfaces) {
        if (!std::filesystem::is_directory(path, ignored)) {
            continue;
        }
        std::string address(trim(read_file(path / "address", 4096)));
        if (address.size() == 17 && address != "00:00:00:00:00:00") {
            ranges::transform(address, address.begin(), [](char c) { return std::toupper(c); });
            return address;
        }
    }
    throw UsageError("this machine has no MAC address to be known by; give one with --id");
}

class TrmnlSource final : public Source {
public:
    explicit TrmnlSource(const Sign& sign)
        : sign_(sign),
          base_(address_option("--trmnl", sign.options.trmnl)),
          id_(sign.options.id.empty() ? mac_address() : sign.options.id) {}

    Duration step() override {
        const Time start = now();
        JsonFields screen = ask_for_screen();
        if (screen["image_url"].empty()) {
            fail("{} names no picture", base_.origin());
        }
        const Duration wait =
            sign_.offer({parse_address(screen["image_url"], base_.url), Trust::Server});
        const double seconds = std::strtod(screen["refresh_rate"].c_str(), nullptr);
        if (!(seconds > 0)) {
            return sign_.next_turn(wait, start);
        }
        return sign_.next_turn(wait, start,
                               static_cast<int>(std::clamp(seconds, 1.0, 86'400.0)) * 1s);
    }

private:
    JsonFields ask(std::string_view call, std::vector<std::string> headers) const {
        constexpr std::size_t largest_answer = 256 << 10;
        headers.push_back("ID: " + id_);
        const std::string url =
            formatted("{}{}api/{}", base_.url, base_.url.ends_with('/') ? "" : "/", call);
        const Reply reply = sign_.web.fetch({parse_address(url), Trust::Owner, std::move(headers)});
        const std::string name = formatted("the answer of {} to /api/{}", base_.origin(), call);
        if (!reply.body || reply.body->size() > largest_answer) {
            fail("{} is larger than {} KiB", name, largest_answer >> 10);
        }
        return read_json(read_file(reply.body->path(), largest_answer), name);
    }

    std::string key() {
        if (!sign_.options.secrets.token.empty()) {
            return sign_.options.secrets.token;
        }
        if (std::exchange(stale_key_, false) || sign_.notebook.get("key").empty()) {
            const std::string key = ask("setup", {})["api_key"];
            if (key.empty()) {
                fail(
                    "{} gives no key for the device {}; add it there, or put its token in the "
                    "secrets",
                    base_.origin(), id_);
            }
            sign_.notebook.set("key", key);
            sign_.notebook.save();
        }
        return sign_.notebook.get("key");
    }

    JsonFields ask_for_screen() {
        const epd_info& info = sign_.glass.info();
        const std::vector<std::string> headers{"Access-Token: " + printable(key()),
                                               formatted("Width: {}", info.width),
                                               formatted("Height: {}", info.height)};
        JsonFields screen;
        try {
            screen = ask("display", headers);
        } catch (const HttpError& error) {
            if (error.status != 401 && error.status != 403) {
                throw;
            }
            screen["status"] = "500";
        }
        const std::string status = screen["status"];
        if (status == "202") {
            fail("the device {} has no owner at {} yet", id_, base_.origin());
        }
        if (status == "500") {
            stale_key_ = true;
            fail("{} does not know the device {} by its key", base_.origin(), id_);
        }
        if (!status.empty() && status != "0" && status != "200") {
            fail("{} reports the status {}", base_.origin(), quote(status));
        }
        return screen;
    }

    Sign sign_;
    Address base_;
    std::string id_;
    /// The server has refused it. It is kept until there is another, as some give one only once.
    bool stale_key_ = false;
};

}  // namespace

std::unique_ptr<Source> trmnl_source(const Sign& sign) {
    return std::make_unique<TrmnlSource>(sign);
}

}  // namespace epd::sign
