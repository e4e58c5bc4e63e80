// SPDX-License-Identifier: MIT
#include "epd-sign/topics.hpp"

#include <unistd.h>

#include <climits>

#include "base/json.hpp"

namespace epd::sign {
namespace {

std::string host_name() {
    std::array<char, HOST_NAME_MAX + 1> name{};
    ::gethostname(name.data(), HOST_NAME_MAX);
    const std::string whole = name.data();
    return whole.substr(0, whole.find('.'));
}

}  // namespace

Topics::Topics(const Options& options)
    : options_(options), id_(options.id.empty() ? host_name() : options.id) {}

std::string Topics::own(std::string_view last) const {
    return formatted("{}/sign/{}/{}", options_.prefix, id_, last);
}

std::vector<std::string> Topics::followed() const {
    std::vector<std::string> topics;
    for (const std::string& group : options_.groups) {
        for (const std::string_view kind : message_kinds) {
            topics.push_back(formatted("{}/group/{}/{}", options_.prefix, group, kind));
        }
    }
    for (const std::string_view kind : message_kinds) {
        topics.push_back(own(kind));
    }
    return topics;
}

std::string Topics::birth() const {
    return options_.discovery == "none" ? "" : options_.discovery + "/status";
}

std::string Topics::discovery() const {
    return formatted("{}/device/epd_{}/config", options_.discovery, id_);
}

std::string Topics::announcement(std::string_view panel) const {
    Json json;
    json["device"]["identifiers"] = std::vector{"epd_" + id_};
    json["device"]["name"] = id_;
    json["device"]["model"] = panel;
    json["origin"]["name"] = "epd-sign";
    json["origin"]["sw_version"] = EPD_VERSION;
    json["availability_topic"] = own("availability");
    json["qos"] = 1;
    const auto add = [&](std::string_view key, const char* platform, const char* name) -> Json& {
        Json& component = json["components"][key];
        component["platform"] = platform;
        component["unique_id"] = formatted("epd_{}_{}", id_, key);
        component["name"] = name;
        return component;
    };
    add("text", "notify", "Message")["command_topic"] = own("text");
    add("url", "text", "Picture URL")["command_topic"] = own("url");
    Json& state = add("state", "sensor", "State");
    state["state_topic"] = own("state");
    state["value_template"] = "{{ value_json.state }}";
    state["json_attributes_topic"] = own("state");
    return json.text();
}

}  // namespace epd::sign
