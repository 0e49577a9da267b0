// Which download a hash from the satellite is about.
#include <algorithm>
#include <unordered_map>
#include <unordered_set>

#include "pass/files/assembler.hpp"
#include "pass/files/versions.hpp"

namespace groundpipe::pass {
namespace {

// Each download under the hash that was stated for it, or else that of its content if it could be whole.
std::multimap<std::string, Download*> list_by_hash(Store& store) {
    std::unordered_set<std::uint64_t> sizes;
    for (const Claim& claim : store.claims) {
        sizes.insert(claim.size);
    }
    const bool any_size = sizes.contains(0);
    std::multimap<std::string, Download*> listed;
    for (Download& download : store.downloads) {
        if (download.superseded && download.fails_hash()) {
            continue;  // the hash is for the copy that replaces it
        }
        const std::uint64_t end = download.have.end();
        const bool is_gapless = !download.open && end > 0 && download.have.count() == end;
        if (!download.stated_sha256.empty()) {
            listed.emplace(download.stated_sha256, &download);
        } else if (is_gapless && (any_size || sizes.contains(end))) {
            listed.emplace(store.digest(download), &download);
        }
    }
    return listed;
}

void confirm(Download& download, const Claim& claim) {
    if (download.stated_sha256.empty()) {
        download.stated_size = download.have.end();
        download.stated_sha256 = download.sha256;
        download.touched = true;
    }
    if (!claim.name.empty() && download.name == claim.name) {
        download.name_tied = true;
    }
    download.hashed_at = std::max(download.hashed_at, claim.order);
    // The file was this when the hash came, whatever was heard of it before.
    download.latest = std::max(download.latest, claim.after);
    download.marks.push_back(claim.mark);
}

void use_up_matches(Store& store) {
    const auto listed = list_by_hash(store);
    std::vector<Claim> unused;
    for (const Claim& claim : store.claims) {
        bool used = false;
        for (auto each = listed.lower_bound(claim.sha256);
             !claim.sha256.empty() && each != listed.end() && each->first.starts_with(claim.sha256); ++each) {
            Download& download = *each->second;
            if (download.open || !names_agree(claim, download)) {
                continue;
            }
            if (download.name.empty() && download.published.empty() && !claim.name.empty()) {
                download.set_name(claim.name);
            }
            confirm(download, claim);
            used = true;
        }
        if (!used) {
            unused.push_back(claim);
        }
    }
    store.claims = std::move(unused);
}

enum class Fit { none, before, after, size, size_and_place, name };

Fit fit_of(const Claim& claim, const Download& download) {
    if (download.have.end() > claim.size || !names_agree(claim, download)) {
        return Fit::none;
    }
    const bool came_after = claim.after >= download.first && claim.after <= download.latest;
    const bool came_before = claim.after + 1 == download.first;
    if (download.superseded && !came_after) {
        return Fit::none;
    }
    const bool size_is_open = !download.stated_size && download.published.empty();
    const bool has_size = download.stated_size.value_or(download.short_end) == claim.size ||
                          (!download.stated_size && download.implied_size() == claim.size);
    if (!claim.name.empty() && claim.name == download.name && (has_size || size_is_open)) {
        return Fit::name;
    }
    if (has_size) {
        return came_after || came_before ? Fit::size_and_place : Fit::size;
    }
    if (size_is_open && came_after) {
        return Fit::after;
    }
    return size_is_open && came_before ? Fit::before : Fit::none;
}

// Lends each claim to the download without a hash that it fits best. Returns those that this does not explain.
std::vector<const Claim*> lend(Store& store) {
    std::vector<Download*> unhashed;
    for (Download& download : store.downloads) {
        if (download.stated_sha256.empty() && !download.have.empty()) {
            unhashed.push_back(&download);
        }
    }
    std::vector<const Claim*> unexplained;
    std::map<const Download*, Fit> fits;
    for (const Claim& claim : store.claims) {
        if (claim.match_only) {
            continue;
        }
        // Of two that fit equally well, the later download wins, and so does the later hash.
        const auto best = std::max_element(unhashed.rbegin(), unhashed.rend(),
                                           [&](auto* a, auto* b) { return fit_of(claim, *a) < fit_of(claim, *b); });
        const Fit fit = best == unhashed.rend() ? Fit::none : fit_of(claim, **best);
        const bool is_explained = fit >= Fit::size_and_place || (fit != Fit::none && !(*best)->name.empty());
        if (!is_explained && !claim.sha256.empty()) {
            unexplained.push_back(&claim);
        }
        if (fit == Fit::none) {
            continue;
        }
        std::optional<Claim>& lent = (*best)->claim;
        const bool adds_nothing =
            lent && lent->size == claim.size && (claim.sha256.empty() || claim.order < lent->order);
        const bool is_newer_of_size = lent && lent->size == claim.size && fit >= Fit::size;
        if (!adds_nothing && (fit >= fits[*best] || is_newer_of_size)) {
            fits[*best] = fit;
            lent = claim;
        }
    }
    return unexplained;
}

void take_stock(Store& store) {
    for (Download& download : store.downloads) {
        if (!download.open && download.has_all()) {
            store.digest(download);
        }
    }
    rank_versions(store);
}

}  // namespace

void apply_claims(Store& store) {
    for (Download& download : store.downloads) {
        download.claim.reset();
    }
    take_stock(store);
    use_up_matches(store);
    take_stock(store);
    const std::vector<const Claim*> unexplained = lend(store);
    take_stock(store);
    question_finished(store, unexplained);
    question_stalled(store, unexplained);
}

}  // namespace groundpipe::pass
