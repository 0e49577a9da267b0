// Knows input that a folder has had before, and puts the satellite's hashes in order.
#pragma once

#include <unordered_set>

#include "base/json_reader.hpp"
#include "pass/files/store.hpp"

namespace groundpipe::pass {

/// A mark is a fingerprint of an input up to one record. It is kept with the download or claim that the record
/// went into, so that a recording which is read again, with or without more after it, adds only what is new.
class History {
public:
    /// The same records under another `name` are new.
    History(Store& store, std::string_view name);

    void begin_input() { mark_ = first_mark_; }
    /// For each record that holds evidence.
    void note(const JsonValue& record, std::optional<Millis> received);
    [[nodiscard]] std::uint64_t mark() const { return mark_; }

    /// Whether an earlier run had this download.
    [[nodiscard]] bool is_repeat(const Download& download) const;
    /// Keeps the claim of the latest record, unless an earlier run had it.
    void add(Claim claim);

private:
    Store& store_;
    std::uint64_t first_mark_;
    std::uint64_t mark_;
    /// Of the latest record; 0 if it has none.
    std::uint64_t time_ = 0;
    std::uint64_t last_order_ = 0;
    std::unordered_set<std::uint64_t> known_;
};

}  // namespace groundpipe::pass
