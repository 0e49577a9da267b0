#include "pass/files/assembler.hpp"

#include <algorithm>
#include <utility>

#include "base/file.hpp"
#include "base/text.hpp"
#include "pass/files/continuity.hpp"
#include "pass/files/history.hpp"
#include "pass/files/matching.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t longest_loss = 32 * cts1::max_content;
constexpr std::size_t most_unfinished = 1000;

Download stated_by(const Opening& opening) {
    Download stated{.stated_size = opening.size, .stated_sha256 = opening.sha256};
    if (!opening.name.empty()) {
        stated.set_name(opening.name);
    }
    // Only bytes that match this hash can finish it.
    stated.name_tied = !opening.sha256.empty();
    return stated;
}

}  // namespace

Assembler::Assembler(Store& store, std::string name, Notify warn)
    : store_(store),
      name_(std::move(name)),
      warn_(std::move(warn)),
      continuity_(std::make_unique<Continuity>()),
      history_(std::make_unique<History>(store, name_)),
      matcher_(std::make_unique<Matcher>(store, warn_)) {
    const auto is_open = [](const Download& each) { return each.open; };
    for (auto left = store_.downloads.begin();
         (left = std::find_if(store_.downloads.begin(), store_.downloads.end(), is_open)) !=
         store_.downloads.end();) {
        matcher_->settle(*left);
    }
    publish(false);
}

Assembler::~Assembler() = default;

void Assembler::begin_input() {
    end_current();
    *continuity_ = {};
    history_->begin_input();
}

void Assembler::take(const JsonValue& record) {
    const std::optional<Millis> received = parse_iso_time(record["received"].text());
    continuity_->note_time(received);
    if (record["type"].text() == "error") {
        continuity_->note_damage();
    }
    const Evidence evidence = read_evidence(record);
    if (std::holds_alternative<std::monostate>(evidence)) {
        return;
    }
    changed_ = true;
    history_->note(record, received);
    std::visit([this](const auto& each) { on(each); }, evidence);
    if (current_ != nullptr) {
        current_->marks = {history_->mark()};
    }
}

void Assembler::make_room() {
    if (room_ == 0) {
        review(true);
        const auto unfinished = std::count_if(store_.downloads.begin(), store_.downloads.end(),
                                              [](const Download& each) { return !each.looks_whole(); });
        room_ = most_unfinished - std::min<std::size_t>(unfinished, most_unfinished);
    }
    if (room_ == 0) {
        throw InputError("the folder is at its limit of {} unfinished downloads; delete some .part files",
                         most_unfinished);
    }
    --room_;
}

Download& Assembler::current_or_new() {
    if (current_ == nullptr) {
        make_room();
        current_ = &store_.create();
    }
    return *current_;
}

void Assembler::end_current() {
    if (Download* download = std::exchange(current_, nullptr)) {
        download->request_from_zero =
            download->request_size > 0 && !download->have.empty() && download->have.start() == 0;
        if (download->name.empty() && !name_.empty()) {
            give_name(*download);
        }
        continuity_->vouch_for(*download);
        if (history_->is_repeat(*download) || (download->have.empty() && download->name.empty())) {
            store_.uncreate(*download);
        } else {
            matcher_->settle(*download);
        }
    }
    continuity_->end_request();
    expected_ = {0, max_file_size};
    stretch_ = stretch_added_ = {};
    stretch_stepped_back_ = false;
}

void Assembler::give_name(Download& download) {
    Download named;
    named.set_name(name_);
    if (!named.may_be(download)) {
        warn_(fmt::format("beacons show that some chunks are not of {}", quote(name_)));
        return;
    }
    download.set_name(name_);
    continuity_->take_users_word();
}

// Ends the current download, and starts the next with the stretch that seems to belong to it.
void Assembler::split_current() {
    Download& old = *std::exchange(current_, nullptr);
    Download* next = nullptr;
    try {
        next = &current_or_new();
    } catch (const InputError&) {
        current_ = &old;
        throw;
    }
    if (stretch_stepped_back_) {
        for (const Range& range : stretch_.all()) {
            store_.copy(old, *next, range);
        }
        for (const Range& range : stretch_added_.all()) {
            old.have.remove(range);
        }
        next->layout = old.layout;
    }
    Continuity carried = *continuity_;
    carried.forget_name();
    continuity_->forget_name();
    current_ = &old;
    end_current();
    current_ = next;
    *continuity_ = carried;
}

void Assembler::on(const Chunk& chunk) {
    const Range range{chunk.offset, chunk.offset + chunk.data.size()};
    const std::string_view bytes = as_text(chunk.data);
    if (bytes.empty()) {
        return;
    }
    if (range.start < expected_.start || range.end > expected_.end) {
        end_current();
    }
    if (range.start < stretch_.end() || range.start > stretch_.end() + longest_loss) {
        stretch_stepped_back_ = range.start < stretch_.end();
        stretch_ = stretch_added_ = {};
    }
    auto shared = store_.compare(current_or_new(), range.start, bytes);
    if (!shared) {
        warn_(fmt::format("the chunk at offset {} contradicts an earlier one, so it starts another file",
                          range.start));
        split_current();
        shared = 0;
    }
    Download& download = *current_;
    continuity_->chunk(range);
    stretch_.add(range);
    if (*shared == 0) {
        stretch_added_.add(range);
    }
    if (*shared < bytes.size()) {
        store_.write(download, range.start, bytes);
    }
    download.layout = chunk.layout;
    if (bytes.size() < cts1::chunk_size(chunk.layout)) {
        download.short_end = std::max(download.short_end, range.end);
    }
}

// A range that now hashes differently shows that a finished file has changed. The whole file's new hash is unknown,
// so the range's stands in for it: a later one that nothing matches.
void Assembler::check_range(const Opening& opening) {
    for (const Download& each : store_.downloads) {
        const bool is_that_file =
            each.name == opening.name && each.complete() && !each.superseded && each.have.end() == opening.size;
        if (is_that_file && path_exists(store_.path_of(each)) &&
            !store_.digest_of(each, opening.range).starts_with(opening.range_sha256)) {
            history_->add({.size = *opening.size, .sha256 = opening.range_sha256, .name = opening.name});
            return;
        }
    }
}

void Assembler::on(const Opening& opening) {
    if (!opening.range_sha256.empty()) {
        check_range(opening);
    }
    if (opening.late) {
        take_late(opening);
        return;
    }
    const bool backward = continuity_->runs_backward();
    Download stated = stated_by(opening);
    if (!backward || (current_ != nullptr && !current_->may_be(stated))) {
        end_current();
    }
    if (!opening.name.empty()) {
        stated.first = current_or_new().first;
        current_->learn_from(stated);
        expected_ = opening.range;
        continuity_->opening(opening.range.start);
    }
    if (!opening.sha256.empty()) {
        history_->add({.size = *opening.size, .sha256 = opening.sha256, .name = opening.name});
    }
    if (backward) {
        end_current();
    }
}

// It says what a file is, but nothing of the chunks around it.
void Assembler::take_late(const Opening& opening) {
    const std::string& sha256 = opening.sha256.empty() ? opening.uncertain_sha256 : opening.sha256;
    if (!sha256.empty()) {
        history_->add(
            {.size = *opening.size, .sha256 = sha256, .name = opening.name, .match_only = opening.match_only});
    }
    // A closing line gave the length of this very request, which is then not the file's size.
    for (Download& each : store_.downloads) {
        const bool is_that_request = each.name == opening.name && each.request_size == opening.range.size();
        if (is_that_request && each.published.empty() && !each.stated_size && each.have.end() <= *opening.size) {
            each.stated_size = opening.size;
        }
    }
    make_room();
    Download& download = store_.create();
    Download stated = stated_by(opening);
    stated.first = download.first;
    download.learn_from(stated);
    download.marks = {~history_->mark()};
    if (history_->is_repeat(download)) {
        store_.uncreate(download);
    } else {
        matcher_->settle(download);
    }
}

void Assembler::on(const Closing& closing) {
    const bool backward = continuity_->runs_backward();
    Download stated;
    stated.set_name(closing.name);
    if (backward) {
        end_current();
    } else if (current_ != nullptr && !current_->may_be(stated)) {
        // A fade hid the end of one file and the start of this, so the last chunks may be of either.
        current_->guessed.add(continuity_->disown_last_run());
        end_current();
    } else if (current_ != nullptr && stretch_stepped_back_ &&
               current_->have.end() - current_->have.start() > closing.length && current_->name.empty() &&
               stretch_added_.count() == stretch_.count()) {
        // More came than this request held, so the start of it was missed.
        split_current();
    }
    Download& download = current_or_new();
    download.set_name(closing.name);
    if (!may_be_beginning_ || !may_be_beginning_(closing.name, closing.length)) {
        download.request_size = closing.length;
    }
    continuity_->closing(closing.length, cts1::chunk_size(download.layout));
    if (!backward) {
        download.marks = {history_->mark()};
        end_current();
    }
}

void Assembler::on(const Claim& claim) { history_->add(claim); }

void Assembler::on(const NameHash& hash) {
    if (current_ != nullptr && !current_->name_hash.empty() && current_->name_hash != hash.hex) {
        split_current();
    }
    if (current_ != nullptr) {
        current_->name_hash = hash.hex;
    }
}

// Part of a finished file may be the start of its next version, until `final` says that no hash is to follow.
void Assembler::review(bool final) {
    apply_claims(store_);
    for (Download& download : store_.downloads) {
        if (!download.open && download.fails_hash() && !download.guessed.empty()) {
            warn_(fmt::format("{}: the hash does not match, so {} that only seemed to fit will be fetched again",
                              store_.path_of(download), count_of(download.guessed.count(), "byte")));
            download.drop_guessed({0, max_file_size});
        }
    }
    matcher_->absorb_copies(final);
    apply_claims(store_);
}

void Assembler::publish(bool unverified_too) {
    review(unverified_too);
    std::vector<Download*> ready;
    for (Download& download : store_.downloads) {
        const bool waits = !download.open && download.published.empty();
        if (waits && download.proved() && (unverified_too || download.matches_hash())) {
            ready.push_back(&download);
        }
    }
    if (!ready.empty()) {
        store_.publish_all(ready);
    }
}

void Assembler::checkpoint() {
    if (!std::exchange(changed_, false)) {
        return;
    }
    if (current_ != nullptr && current_->has_all() && store_.digest(*current_) == current_->stated_sha256) {
        end_current();
    }
    publish(false);
    store_.save();
}

void Assembler::finish() {
    end_current();
    // A name alone applies to the one unnamed download that there is, or else stands for a file yet to come.
    const auto has_name = [&](const Download& each) { return each.name == name_; };
    if (!name_.empty() && std::none_of(store_.downloads.begin(), store_.downloads.end(), has_name)) {
        Download& named = current_or_new();
        named.name_tied = matcher_->has_unnamed();
        end_current();
    }
    publish(true);
    store_.save();
}

}  // namespace groundpipe::pass
