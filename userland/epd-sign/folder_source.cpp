// SPDX-License-Identifier: MIT
#include "epd-sign/source.hpp"

#include <cstring>

#include "base/text.hpp"

namespace epd::sign {
namespace {

namespace fs = std::filesystem;

/// By their paths below `folder`. Hidden files and folders are left out.
std::vector<std::string> files_in(const fs::path& folder) {
    std::vector<std::string> names;
    std::error_code error;
    for (fs::recursive_directory_iterator
             entry(folder, fs::directory_options::skip_permission_denied, error),
         end;
         !error && entry != end; entry.increment(error)) {
        std::error_code ignored;
        if (entry->path().filename().native().starts_with('.')) {
            entry.disable_recursion_pending();
        } else if (entry->is_regular_file(ignored)) {
            names.push_back(entry->path().lexically_relative(folder));
        }
    }
    if (error || ::access(folder.c_str(), R_OK) != 0) {
        fail("cannot read the folder {}: {}", folder.string(),
             error ? error.message() : std::strerror(errno));
    }
    return names;
}

/// A file's turn in a round. It does not depend on the other files, which may come and go.
struct Slot {
    Slot(std::string file, std::uint32_t seed) : name(std::move(file)), folded(lower(name)) {
        if (seed != 0) {
            std::seed_seq{seed, static_cast<std::uint32_t>(std::stoul(crc_of(name), nullptr, 16))}
                .generate(&lot, &lot + 1);
        }
    }

    bool operator<(const Slot& other) const {
        // By the numbers in them, so that 9 comes before 10.
        const int order = ::strverscmp(folded.c_str(), other.folded.c_str());
        return lot != other.lot ? lot < other.lot : order != 0 ? order < 0 : name < other.name;
    }

    std::string name;
    std::string folded;
    std::uint32_t lot = 0;
};

class FolderSource final : public Source {
public:
    explicit FolderSource(const Sign& sign)
        : sign_(sign), folder_(fs::absolute(sign.options.folder)) {}

    Duration step() override {
        const Time start = now();
        const std::vector<std::string> names = files_in(folder_);
        const std::string last = last_shown(names);
        auto seed = static_cast<std::uint32_t>(
            std::strtoul(sign_.notebook.get("seed").c_str(), nullptr, 10));
        seed = sign_.options.shuffle ? seed : 0;

        std::optional<Duration> wait;
        if (!last.empty() && (seed != 0) == sign_.options.shuffle) {
            std::vector<Slot> round = round_of(names, seed);
            round.erase(round.begin(),
                        std::upper_bound(round.begin(), round.end(), Slot(last, seed)));
            wait = offer_first(round, seed);
        }
        if (!wait) {
            seed = new_seed(names, last);
            wait = offer_first(round_of(names, seed), seed);
        }
        if (!wait) {
            fail("{} holds no picture that can be shown", folder_.string());
        }
        return sign_.next_turn(*wait, start);
    }

private:
    static std::vector<Slot> round_of(const std::vector<std::string>& names, std::uint32_t seed) {
        std::vector<Slot> round;
        round.reserve(names.size());
        for (const std::string& name : names) {
            round.emplace_back(name, seed);
        }
        std::sort(round.begin(), round.end());
        return round;
    }

    /// The notebook is JSON, which cannot hold every name exactly.
    std::string last_shown(const std::vector<std::string>& names) const {
        const auto exact = std::ranges::find(names, sign_.notebook.get("place crc"), crc_of);
        return exact != names.end() ? *exact : sign_.notebook.get("place");
    }

    /// For a round that does not start with the picture that ended the last.
    std::uint32_t new_seed(const std::vector<std::string>& names, const std::string& last) const {
        std::uint32_t seed = 0;
        while (sign_.options.shuffle &&
               (seed == 0 || (names.size() > 1 && round_of(names, seed).front().name == last))) {
            seed = std::random_device()();
        }
        return seed;
    }

    /// Unset if none is a picture.
    std::optional<Duration> offer_first(const std::vector<Slot>& round, std::uint32_t seed) {
        for (const Slot& slot : round) {
            try {
                const Duration wait = sign_.glass.offer_file(folder_ / slot.name);
                if (wait == 0s) {
                    sign_.notebook.set("place", slot.name);
                    sign_.notebook.set("place crc", crc_of(slot.name));
                    sign_.notebook.set("seed", std::to_string(seed));
                    sign_.notebook.save();
                }
                return wait;
            } catch (const PictureError& error) {
                passed_over_.add(error.what());
            }
        }
        return std::nullopt;
    }

    Sign sign_;
    fs::path folder_;
    Complaints passed_over_;
};

}  // namespace

std::unique_ptr<Source> folder_source(const Sign& sign) {
    return std::make_unique<FolderSource>(sign);
}

}  // namespace epd::sign
