#include "pass/files/matching.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "pass/files/assembler.hpp"
#include "pass/files/copies.hpp"

namespace groundpipe::pass {
namespace {

// A beacon gives only the hash of a name, which two names may share.
bool same_name(const Download& a, const Download& b) {
    if (!a.name.empty() && !b.name.empty()) {
        return a.name == b.name;
    }
    return !a.name_hash.empty() && a.name_hash == b.name_hash;
}

// A request for what has been added to a file since `whole` was fetched.
bool continues(const Download& download, const Download& whole) {
    const std::uint64_t end = whole.have.end();
    const std::uint64_t start = download.have.start();
    const bool starts_near_end = start > 0 && start <= end && start + cts1::max_content > end;
    return same_name(download, whole) && starts_near_end && download.have.end() > end;
}

// The one that --request asks for.
Download* latest_of(const std::vector<Download*>& downloads) {
    const auto latest =
        std::max_element(downloads.begin(), downloads.end(),
                         [](const Download* a, const Download* b) { return a->latest < b->latest; });
    return latest == downloads.end() ? nullptr : *latest;
}

// --name, given alone.
bool is_users_word(const Download& download) {
    return download.have.empty() && download.name_tied && !download.stated_size;
}

// Files often share a header, so bytes that add nothing and are not the end do not tie their name to the rest.
bool is_only_a_header(const Download& named, const Download& unnamed) {
    if (named.name.empty() || !unnamed.name.empty() || !named.stated_sha256.empty() || named.have.empty()) {
        return false;
    }
    return named.short_end == 0 && unnamed.have.gaps({0, named.have.end()}).empty();
}

}  // namespace

Matcher::Matcher(Store& store, Notify warn) : store_(store), warn_(std::move(warn)) {
    for (Download& download : store.downloads) {
        if (!download.open) {
            enter(download);
        }
    }
}

void Matcher::enter(Download& download) {
    leave(download);
    const Entry entry{download.name_hash, store_.head(download), download.have.count()};
    by_name_[entry.name_hash][download.id] = &download;
    by_head_[entry.head][download.id] = &download;
    entries_[download.id] = entry;
}

void Matcher::leave(const Download& download) {
    if (const auto entry = entries_.extract(download.id)) {
        by_name_[entry.mapped().name_hash].erase(download.id);
        by_head_[entry.mapped().head].erase(download.id);
    }
}

bool Matcher::has_unnamed() const {
    return std::any_of(store_.downloads.begin(), store_.downloads.end(), [](const Download& each) {
        return each.name.empty() && !each.have.empty() && !each.has_all();
    });
}

// The others that it could be, oldest first.
std::vector<Download*> Matcher::neighbours(const Download& download) {
    const std::size_t head = entries_.at(download.id).head;
    Group found;
    const auto add = [&](const Group& group) {
        for (const auto& [id, other] : group) {
            const std::size_t its_head = entries_.at(id).head;
            if (head == 0 || its_head == 0 || its_head == head || same_name(download, *other)) {
                found.emplace(id, other);
            }
        }
    };
    if (!download.name_hash.empty()) {
        add(by_name_[download.name_hash]);
        add(by_name_[""]);
    } else if (head != 0) {
        add(by_head_[head]);
        add(by_head_[0]);
    } else {
        for (const auto& [name_hash, group] : by_name_) {
            add(group);
        }
    }
    found.erase(download.id);
    std::vector<Download*> others;
    for (const auto& [id, other] : found) {
        others.push_back(other);
    }
    return others;
}

void Matcher::weigh(Download& download, Download& other, Candidates& found) {
    const bool named_alike = same_name(download, other);
    const bool is_sealed = !other.published.empty() || other.matches_hash();
    if (is_sealed && continues(download, other) && other.standing == Download::Standing::current &&
        store_.compare(download, other)) {
        found.continued = &other;
    }
    const bool is_spoilt = other.fails_hash() || other.standing == Download::Standing::changed;
    if (is_sealed || (is_spoilt && !download.have.empty())) {
        return;  // a new copy of a damaged file starts afresh, even where it agrees so far
    }
    if (!download.may_be(other)) {
        found.contradicted = found.contradicted || named_alike;
        return;
    }
    if (named_alike && download.name_tied && !other.guessed.empty()) {
        for (const Range& range : download.have.all()) {
            other.drop_guessed(range);
        }
    }
    const bool takes_name = is_users_word(download) && !other.has_all();
    if (other.looks_whole() && !continues(download, other) && !takes_name) {
        return;
    }
    const bool has_rival_hash = download.stated_sha256.empty() && !other.stated_sha256.empty();
    if (has_rival_hash && download.looks_whole() && download.have.end() == other.stated_size &&
        store_.digest(download) != other.stated_sha256) {
        return;
    }
    const auto shared = store_.compare(download, other);
    if (!shared) {
        found.contradicted = true;
    } else if (named_alike) {
        found.named.push_back(&other);
    } else if (*shared > 0) {
        found.agreeing.push_back(&other);
    } else if (!other.stray) {
        found.possible.push_back(&other);
    }
}

Matcher::Candidates Matcher::find_candidates(Download& download) {
    Candidates found;
    for (Download* other : neighbours(download)) {
        weigh(download, *other, found);
    }
    return found;
}

void Matcher::fill_gaps(const Download& from, Download& into, bool as_guess) {
    for (const Range& range : from.have.all()) {
        for (const Range& gap : into.have.gaps(range)) {
            store_.copy(from, into, gap);
            for (const Range& part : as_guess ? std::vector{gap} : from.guessed.within(gap)) {
                into.guessed.add(part);
            }
        }
    }
}

Download& Matcher::merge(Download& from, Download& into) {
    // Bytes move from the smaller to the larger.
    if (from.have.count() > into.have.count()) {
        return merge(into, from);
    }
    const bool loses_tie = is_only_a_header(from, into);
    fill_gaps(from, into, false);
    into.learn_from(from);
    into.name_tied = into.name_tied && !loses_tie;
    into.stray = false;
    leave(from);
    store_.discard(from);
    enter(into);
    return into;
}

void Matcher::settle(Download& download) {
    download.open = false;
    enter(download);
    for (const Download* other : neighbours(download)) {
        // --request asks for a stated size exactly, which is only the beginning of a file that has grown.
        const bool was_asked_for = other->stated_size == download.unbroken && other->published.empty();
        if (same_name(download, *other) && was_asked_for && other->fails_hash()) {
            download.unbroken = 0;
        }
    }
    Candidates found = find_candidates(download);
    const std::vector<Download*>& tied = found.named.empty() ? found.agreeing : found.named;
    Download* partner = latest_of(tied);
    if (partner == nullptr && found.continued != nullptr) {
        fill_gaps(*found.continued, download, false);
        enter(download);
        return;
    }
    if (partner == nullptr && found.possible.size() == 1) {
        partner = found.possible[0];
        if (!download.have.empty() && !partner->have.empty()) {
            Download& unnamed = download.name_hash.empty() ? download : *partner;
            unnamed.guessed = unnamed.have;
        }
    }
    if (partner != nullptr) {
        Download& merged = merge(download, *partner);
        // Its new bytes may now prove that a third belongs with it.
        found = find_candidates(merged);
        if (!found.agreeing.empty()) {
            merge(*found.agreeing.back(), merged);
        }
    } else if (!found.possible.empty()) {
        download.stray = true;
        warn_(fmt::format("{} would fit {} unfinished downloads, and is kept apart; --name PATH says which it is",
                          store_.path_of(download), found.possible.size()));
    } else if (found.contradicted) {
        warn_(fmt::format("{} contradicts an earlier download, and is kept apart from it",
                          download.name.empty() ? store_.path_of(download) : quote(download.name)));
    }
}

void Matcher::absorb_copies(bool parts_too) {
    std::vector<Download*> waiting;
    for (Download& download : store_.downloads) {
        if (download.open) {
            continue;
        }
        // A hash may have named it, or cost it its guessed bytes.
        const Entry& entry = entries_.at(download.id);
        if (entry.name_hash != download.name_hash || entry.count != download.have.count()) {
            enter(download);
        }
        if (download.published.empty() && (parts_too || download.looks_whole())) {
            waiting.push_back(&download);
        }
    }
    std::reverse(waiting.begin(), waiting.end());
    for (Download* copy : waiting) {
        const std::vector<Download*> others = neighbours(*copy);
        const auto whole = std::find_if(others.rbegin(), others.rend(),
                                        [&](Download* other) { return is_copy(store_, *copy, *other); });
        if (whole != others.rend()) {
            leave(*copy);
            absorb(store_, *copy, **whole);
            enter(**whole);
        }
    }
}

void settle(Store& store, Download& download, const Notify& warn) { Matcher(store, warn).settle(download); }

}  // namespace groundpipe::pass
