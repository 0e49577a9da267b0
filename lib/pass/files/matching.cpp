// Which download a stretch of chunks, or an unnamed hash, belongs to.
#include <algorithm>

#include "base/text.hpp"
#include "pass/files/assembler.hpp"

namespace groundpipe::pass {
namespace {

Download& merge(Store& store, Download& from, Download& into) {
    // Bytes move from the smaller to the larger, but a published file stays where it is.
    if (into.published.empty() && from.published.empty() && from.have.count() > into.have.count()) {
        return merge(store, into, from);
    }
    const bool grows = (into.name.empty() && !from.name.empty()) || from.have.end() > into.have.end() ||
                       from.stated_size.value_or(0) > into.have.end();
    if (grows) {
        store.withdraw(into);
    }
    for (const Range& range : from.have.all()) {
        for (const Range& gap : into.have.gaps(range)) {
            store.copy(from, into, gap);
        }
    }
    into.learn_from(from);
    into.stray = false;
    store.discard(from);
    return into;
}

struct Candidates {
    std::vector<Download*> named;     // the same name
    std::vector<Download*> agreeing;  // the same bytes somewhere
    std::vector<Download*> possible;  // nothing for it, and nothing against
    bool contradicted = false;
};

Candidates find_candidates(Store& store, const Download& download) {
    Candidates found;
    for (Download& other : store.downloads) {
        if (&other == &download || other.open) {
            continue;
        }
        const bool same_name = !download.name_hash.empty() && download.name_hash == other.name_hash;
        const auto shared = download.may_be(other) ? store.compare(download, other) : std::nullopt;
        if (!shared) {
            found.contradicted = found.contradicted || (same_name && !other.fails_hash()) ||
                                 (download.may_be(other) && !other.has_all());
        } else if (other.fails_hash() && !download.have.empty()) {
            continue;  // a new copy of a damaged file starts afresh, even where it agrees so far
        } else if (same_name) {
            found.named.push_back(&other);
        } else if (*shared > 0) {
            found.agreeing.push_back(&other);
        } else if (!other.has_all() && !other.stray) {
            found.possible.push_back(&other);
        }
    }
    return found;
}

// The later of two hashes that fit equally well wins.
int fit_of(const Claim& claim, const Download& download) {
    if (!download.stated_sha256.empty() || download.have.end() > claim.size || download.have.empty()) {
        return 0;
    }
    if (download.stated_size == claim.size ||
        (!download.stated_size && (download.short_end == claim.size || download.implied_size() == claim.size))) {
        return 3;
    }
    if (download.stated_size || !download.published.empty()) {
        return 0;
    }
    return claim.after >= download.first && claim.after <= download.latest ? 2
           : claim.after + 1 == download.first                             ? 1
                                                                           : 0;
}

}  // namespace

void settle(Store& store, Download& download, const Notify& warn) {
    download.open = false;
    Candidates found = find_candidates(store, download);
    const std::vector<Download*>& best = !found.named.empty()      ? found.named
                                         : !found.agreeing.empty() ? found.agreeing
                                                                   : found.possible;
    if (best.empty()) {
        if (found.contradicted) {
            warn(fmt::format("{} contradicts an earlier download, and is kept apart from it",
                             download.name.empty() ? store.path_of(download) : quote(download.name)));
        }
    } else if (&best == &found.possible && best.size() > 1) {
        download.stray = true;
        warn(fmt::format("{} would fit {} unfinished downloads, and is kept apart; --name PATH says which it is",
                         store.path_of(download), best.size()));
    } else {
        Download& merged = merge(store, download, *best.back());
        // Its new bytes may now prove that a third belongs with it.
        found = find_candidates(store, merged);
        if (!found.agreeing.empty() && found.agreeing.back()->published.empty()) {
            merge(store, *found.agreeing.back(), merged);
        }
    }
}

void apply_claims(Store& store) {
    std::vector<Claim> unused;
    for (const Claim& claim : store.claims) {
        bool used = false;
        for (Download& download : store.downloads) {
            const bool whole =
                download.have.count() == claim.size && download.have.end() == claim.size && !download.open;
            if (!claim.sha256.empty() &&
                (download.stated_sha256 == claim.sha256 || (whole && store.digest(download) == claim.sha256))) {
                download.touched = download.touched || download.stated_sha256 != claim.sha256;
                download.stated_size = claim.size;
                download.stated_sha256 = claim.sha256;
                used = true;
            }
        }
        if (!used) {
            unused.push_back(claim);
        }
    }
    store.claims = std::move(unused);

    std::map<const Download*, int> fits;
    for (Download& download : store.downloads) {
        download.claim.reset();
    }
    for (const Claim& claim : store.claims) {
        const auto best = std::max_element(
            store.downloads.rbegin(), store.downloads.rend(),
            [&](const Download& a, const Download& b) { return fit_of(claim, a) < fit_of(claim, b); });
        if (const int fit = best != store.downloads.rend() ? fit_of(claim, *best) : 0;
            fit > 0 && fit >= fits[&*best]) {
            fits[&*best] = fit;
            best->claim =
                claim.sha256.empty() && best->claim && best->claim->size == claim.size ? best->claim : claim;
        }
    }
}

}  // namespace groundpipe::pass
