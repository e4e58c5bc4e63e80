// SPDX-License-Identifier: MIT
#pragma once

#include <curl/curl.h>

#include "base/library.hpp"

namespace epd::sign {

/// libcurl and what it loads take 4 MiB, which a sign that fetches nothing is spared.
struct Curl {
    Library library{"libcurl.so.4", "libcurl4", "a URL"};
    decltype(&::curl_easy_cleanup) easy_cleanup =
        library.find<decltype(::curl_easy_cleanup)>("curl_easy_cleanup");
    decltype(&::curl_easy_getinfo) easy_getinfo =
        library.find<decltype(::curl_easy_getinfo)>("curl_easy_getinfo");
    decltype(&::curl_easy_header) easy_header =
        library.find<decltype(::curl_easy_header)>("curl_easy_header");
    decltype(&::curl_easy_init) easy_init =
        library.find<decltype(::curl_easy_init)>("curl_easy_init");
    decltype(&::curl_easy_perform) easy_perform =
        library.find<decltype(::curl_easy_perform)>("curl_easy_perform");
    decltype(&::curl_easy_setopt) easy_setopt =
        library.find<decltype(::curl_easy_setopt)>("curl_easy_setopt");
    decltype(&::curl_easy_strerror) easy_strerror =
        library.find<decltype(::curl_easy_strerror)>("curl_easy_strerror");
    decltype(&::curl_free) free = library.find<decltype(::curl_free)>("curl_free");
    decltype(&::curl_slist_append) slist_append =
        library.find<decltype(::curl_slist_append)>("curl_slist_append");
    decltype(&::curl_slist_free_all) slist_free_all =
        library.find<decltype(::curl_slist_free_all)>("curl_slist_free_all");
    decltype(&::curl_url) url = library.find<decltype(::curl_url)>("curl_url");
    decltype(&::curl_url_cleanup) url_cleanup =
        library.find<decltype(::curl_url_cleanup)>("curl_url_cleanup");
    decltype(&::curl_url_get) url_get = library.find<decltype(::curl_url_get)>("curl_url_get");
    decltype(&::curl_url_set) url_set = library.find<decltype(::curl_url_set)>("curl_url_set");
};

inline const Curl& curl() {
    static const Curl loaded;
    return loaded;
}

}  // namespace epd::sign
