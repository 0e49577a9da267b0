#include "pass/files/versions.hpp"

#include <algorithm>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

namespace groundpipe::pass {
namespace {

using Standing = Download::Standing;

// The time of the latest hash that is, or seems to be, of this download.
std::uint64_t last_hashed(const Download& download) {
    const bool may_be_misnamed = download.matches_hash() && !download.name_tied;
    if (may_be_misnamed) {
        return 0;
    }
    const bool is_lent = download.claim && !download.claim->sha256.empty();
    return is_lent ? download.claim->order : download.hashed_at;
}

bool is_later(const Download& a, const Download& b) {
    const auto key = [](const Download& each) {
        return std::tuple(each.latest, each.hashed_at, each.matches_hash(), each.id);
    };
    return key(a) > key(b);
}

void rank(const std::vector<Download*>& versions) {
    const Download& newest = **std::max_element(versions.begin(), versions.end(),
                                                [](auto* a, auto* b) { return last_hashed(*a) < last_hashed(*b); });
    const Download* current = nullptr;
    for (Download* each : versions) {
        const bool differs = !each->stated_sha256.empty() && each->stated_sha256 != newest.expected_sha256();
        if (differs && each->hashed_at < last_hashed(newest)) {
            each->standing = Standing::outdated;
        } else if (current == nullptr || is_later(*each, *current)) {
            current = each;
        }
    }
    for (Download* each : versions) {
        each->superseded = each != current;
    }
}

}  // namespace

bool names_agree(const Claim& claim, const Download& download) {
    return claim.name.empty() || download.name.empty() || claim.name == download.name;
}

void rank_versions(Store& store) {
    std::unordered_map<std::string_view, std::vector<Download*>> versions;
    for (Download& download : store.downloads) {
        download.standing = Standing::current;
        download.superseded = false;
        if (!download.name.empty() && !download.open) {
            versions[download.name].push_back(&download);
        }
    }
    for (const auto& [name, group] : versions) {
        rank(group);
    }
}

void question_finished(Store& store, const std::vector<const Claim*>& unexplained) {
    std::unordered_map<std::uint64_t, std::vector<const Claim*>> by_size;
    for (const Claim* claim : unexplained) {
        by_size[claim->size].push_back(claim);
    }
    std::unordered_map<std::uint64_t, std::size_t> suspects;
    std::vector<std::pair<Download*, std::size_t>> questioned;
    for (Download& download : store.downloads) {
        if (download.name.empty() || download.superseded || !download.matches_hash()) {
            continue;
        }
        const std::vector<const Claim*>& claims = by_size[download.have.end()];
        const auto later = std::count_if(claims.begin(), claims.end(), [&](const Claim* claim) {
            return claim->order > download.hashed_at && names_agree(*claim, download);
        });
        if (later > 0) {
            ++suspects[download.have.end()];
            questioned.emplace_back(&download, later);
        }
    }
    for (const auto& [download, later] : questioned) {
        download->standing = later >= suspects[download->have.end()] ? Standing::changed : Standing::questioned;
    }
}

void question_stalled(Store& store, const std::vector<const Claim*>& unexplained) {
    for (Download& download : store.downloads) {
        if (download.name.empty() || download.looks_whole() || download.have.empty()) {
            continue;
        }
        const std::vector<Range> missing = download.missing();
        const std::uint64_t asked_from = missing.empty() ? download.have.end() : missing[0].start;
        std::unordered_set<std::uint64_t> sizes;
        for (const Claim* claim : unexplained) {
            const bool explains = claim->after >= download.latest && claim->size <= asked_from;
            if (explains && names_agree(*claim, download) && !sizes.insert(claim->size).second) {
                download.standing = Standing::changed;
            }
        }
    }
}

}  // namespace groundpipe::pass
