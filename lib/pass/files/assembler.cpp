#include "pass/files/assembler.hpp"

#include <algorithm>
#include <utility>

#include "base/text.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::uint64_t longest_loss = 32 * cts1::max_content;
constexpr std::size_t most_claims = 64;
constexpr std::size_t most_unfinished = 1000;

}  // namespace

Assembler::Assembler(Store& store, std::string name, Notify warn)
    : store_(store), name_(std::move(name)), warn_(std::move(warn)) {
    const auto is_open = [](const Download& each) { return each.open; };
    for (auto left = store_.downloads.begin();
         (left = std::find_if(store_.downloads.begin(), store_.downloads.end(), is_open)) !=
         store_.downloads.end();) {
        settle(store_, *left, warn_);
    }
    publish(false);
}

void Assembler::take(const JsonValue& record) {
    note_time(record["received"].text());
    const Evidence evidence = read_evidence(record);
    changed_ = changed_ || evidence.index() != 0;
    std::visit([this](const auto& each) { on(each); }, evidence);
}

// In an export that runs newest first, a request's end comes before its chunks and its start after them.
void Assembler::note_time(std::string_view received) {
    if (!received.empty() && !last_received_.empty() && received != last_received_) {
        time_trend_ = std::clamp(time_trend_ + (received > last_received_ ? 1 : -1), -3, 3);
    }
    last_received_ = received;
}

Download& Assembler::current_or_new() {
    if (current_ == nullptr) {
        const auto unfinished = std::count_if(store_.downloads.begin(), store_.downloads.end(),
                                              [](const Download& each) { return each.published.empty(); });
        if (unfinished >= std::ptrdiff_t{most_unfinished}) {
            throw InputError("the folder is at its limit of {} unfinished downloads; delete some .part files",
                             most_unfinished);
        }
        current_ = &store_.create();
    }
    return *current_;
}

void Assembler::end_current() {
    if (Download* download = std::exchange(current_, nullptr)) {
        download->request_from_zero =
            download->request_size > 0 && !download->have.empty() && download->have.start() == 0;
        if (Download named = {}; download->name.empty() && !name_.empty()) {
            named.set_name(name_);
            named.may_be(*download)
                ? download->set_name(name_)
                : warn_(fmt::format("beacons show that some chunks are not of {}", quote(name_)));
        }
        download->have.empty() && download->name.empty() ? store_.discard(*download)
                                                         : settle(store_, *download, warn_);
    }
    expected_ = {0, max_file_size};
    stretch_ = stretch_added_ = {};
    stretch_stepped_back_ = false;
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
    current_ = &old;
    end_current();
    current_ = next;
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

void Assembler::on(const Opening& opening) {
    const bool backward = time_trend_ < 0;
    Download stated{.stated_size = opening.size, .stated_sha256 = opening.sha256};
    if (!opening.name.empty()) {
        stated.set_name(opening.name);
    }
    if (!backward || (current_ != nullptr && !current_->may_be(stated))) {
        end_current();
    }
    if (!opening.name.empty()) {
        stated.first = current_or_new().first;
        current_->learn_from(stated);
        expected_ = opening.range;
    }
    if (backward) {
        end_current();
    }
}

void Assembler::on(const Closing& closing) {
    const bool backward = time_trend_ < 0;
    Download stated;
    stated.set_name(closing.name);
    if (backward || (current_ != nullptr && !current_->may_be(stated))) {
        end_current();
    } else if (current_ != nullptr && stretch_stepped_back_ &&
               current_->have.end() - current_->have.start() > closing.length && current_->name.empty() &&
               stretch_added_.count() == stretch_.count()) {
        // More came than this request held, so the start of it was missed.
        split_current();
    }
    Download& download = current_or_new();
    download.set_name(closing.name);
    download.request_size = closing.length;
    if (!backward) {
        end_current();
    }
}

void Assembler::on(const Claim& claim) {
    store_.claims.push_back({claim.size, claim.sha256, store_.last_id()});
    if (store_.claims.size() > most_claims) {
        apply_claims(store_);
        store_.claims.erase(
            store_.claims.begin(),
            store_.claims.end() - std::min<std::ptrdiff_t>(std::ssize(store_.claims), most_claims / 2));
    }
}

void Assembler::on(const NameHash& hash) {
    if (current_ != nullptr && !current_->name_hash.empty() && current_->name_hash != hash.hex) {
        split_current();
    }
    if (current_ != nullptr) {
        current_->name_hash = hash.hex;
    }
}

void Assembler::publish(bool unverified_too) {
    apply_claims(store_);
    for (Download& download : store_.downloads) {
        if (download.open || !download.has_all()) {
            continue;
        }
        store_.digest(download);
        if (download.published.empty() && (download.verified() || (unverified_too && !download.fails_hash()))) {
            store_.publish(download);
        }
    }
}

void Assembler::checkpoint() {
    if (!std::exchange(changed_, false)) {
        return;
    }
    if (current_ != nullptr && current_->stated_size && current_->has_all()) {
        end_current();
    }
    publish(false);
    store_.save();
}

void Assembler::finish() {
    // A name alone applies to the one unnamed download that there is, or else stands for a file yet to come.
    if (!name_.empty() && std::none_of(store_.downloads.begin(), store_.downloads.end(),
                                       [&](const Download& each) { return each.name == name_; })) {
        current_or_new();
    }
    end_current();
    publish(true);
    store_.save();
}

}  // namespace groundpipe::pass
