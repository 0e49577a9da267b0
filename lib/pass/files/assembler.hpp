#pragma once

#include "base/error.hpp"
#include "pass/files/evidence.hpp"
#include "pass/files/store.hpp"

namespace groundpipe::pass {

/// Sorts chunks, which carry no name, into files. The chunks between two boundaries (the start or end of a
/// request, or a contradiction) form a download of their own, which joins an earlier one only as a whole.
class Assembler {
public:
    /// `name`, if given, is for downloads that the records leave unnamed.
    Assembler(Store& store, std::string name, Notify warn);

    /// Throws InputError for a record that cannot be used; the rest can go on.
    void take(const JsonValue& record);

    /// Saves progress, and publishes the files that a hash has verified.
    void checkpoint();
    /// The same at the end of the input, when nothing more can be learnt of the others either.
    void finish();

    [[nodiscard]] const Download* current() const { return current_; }

private:
    void on(const std::monostate& /*nothing*/) {}
    void on(const Chunk& chunk);
    void on(const Opening& opening);
    void on(const Closing& closing);
    void on(const Claim& claim);
    void on(const NameHash& hash);
    void note_time(std::string_view received);

    Download& current_or_new();
    void end_current();
    void split_current();
    void publish(bool unverified_too);

    Store& store_;
    std::string name_;
    Notify warn_;
    Download* current_ = nullptr;
    Range expected_{0, max_file_size};
    /// The latest stretch of rising offsets, and the part of it that was new: if a contradiction follows,
    /// the other file most likely began there.
    Ranges stretch_;
    Ranges stretch_added_;
    bool stretch_stepped_back_ = false;
    std::string last_received_;
    int time_trend_ = 0;
    bool changed_ = false;
};

/// Compares a finished stretch of chunks with the other downloads, and merges it into the one it belongs to.
void settle(Store& store, Download& download, const Notify& warn);

/// Gives each unnamed hash to the download that it fits best; one that a file's content matches is used up.
void apply_claims(Store& store);

}  // namespace groundpipe::pass
