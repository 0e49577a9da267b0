#include "pass/files/copies.hpp"

namespace groundpipe::pass {
namespace {

bool fits_within(const Download& copy, std::uint64_t size) {
    return copy.have.end() <= size && copy.request_size <= size && copy.stated_size.value_or(size) == size;
}

// The same bytes so far do not show that it is the same version, if a hash or a size says otherwise.
bool may_be_next_version(Store& store, const Download& part, Download& whole) {
    if (whole.standing != Download::Standing::current || whole.fails_hash()) {
        return true;
    }
    const bool size_differs = part.claim && part.claim->size != whole.have.end();
    const std::string expected = part.expected_sha256();
    return size_differs || (!expected.empty() && expected != store.digest(whole));
}

}  // namespace

bool is_copy(Store& store, Download& copy, Download& whole) {
    if (!whole.looks_whole() || !copy.may_be(whole) || !fits_within(copy, whole.have.end())) {
        return false;
    }
    const bool has_hash = !copy.stated_sha256.empty();
    if (has_hash && copy.stated_sha256 != store.digest(whole)) {
        return false;
    }
    if (whole.published.empty() && !whole.stated_sha256.empty() && whole.fails_hash()) {
        return false;
    }
    const bool is_equal = has_hash || copy.have.count() == whole.have.count();
    if (!is_equal && copy.name.empty()) {
        const bool either_is_new = copy.touched || whole.touched;
        return either_is_new && !whole.fails_hash() && store.compare(copy, whole).value_or(0) > 0;
    }
    if (!copy.name.empty() && whole.name.empty() && !(is_equal && copy.name_tied)) {
        return false;
    }
    if (!is_equal && may_be_next_version(store, copy, whole)) {
        return false;
    }
    return store.compare(copy, whole).has_value();
}

void absorb(Store& store, Download& copy, Download& whole) {
    if (whole.name.empty() && !copy.name.empty()) {
        store.withdraw(whole);  // to be published under its name
    }
    const bool is_part = copy.have.count() < whole.have.count() && copy.stated_sha256.empty();
    if (is_part) {
        // Files often share a header, and a part may be of an earlier pass.
        copy.name_tied = copy.name_tied && copy.have.end() == whole.have.end();
        copy.latest = whole.latest;
        copy.request_size = 0;
        copy.unbroken = 0;
    }
    whole.learn_from(copy);
    store.discard(copy);
}

}  // namespace groundpipe::pass
