// SPDX-License-Identifier: MIT
#include "epd-sign/source.hpp"

namespace epd::sign {

Duration Sign::offer(Order order) const {
    order.version = notebook.get("shown version");
    const Reply reply = web.fetch(order);
    if (!reply.body) {
        return {};
    }
    // If the panel fails, the glass has neither picture.
    notebook.set("shown version", "");
    const Duration wait = glass.offer(*reply.body, "the answer of " + order.address.origin());
    notebook.set("shown version", wait > 0s ? order.version : reply.version);
    return wait;
}

Duration Sign::next_turn(Duration wait, Time start, Duration usual) const {
    return wait > 0s ? wait : start + options.every.value_or(usual) - now();
}

}  // namespace epd::sign
