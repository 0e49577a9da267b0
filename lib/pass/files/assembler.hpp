// Turns records into files.
#pragma once

#include <memory>

#include "base/error.hpp"
#include "pass/files/evidence.hpp"
#include "pass/files/store.hpp"

namespace groundpipe::pass {

class Continuity;
class History;
class Matcher;

/// Sorts chunks, which carry no name, into files. The chunks between two boundaries (the start or end of a
/// request, or a contradiction) form a download of their own, which joins an earlier one only as a whole.
class Assembler {
public:
    /// `name`, if given, is for downloads that the records leave unnamed.
    Assembler(Store& store, std::string name, Notify warn);
    ~Assembler();

    /// Tells whether a request may have been for only the first `length` bytes of a file.
    using BeginningTest = std::function<bool(const std::string& name, std::uint64_t length)>;
    void set_beginning_test(BeginningTest test) { may_be_beginning_ = std::move(test); }

    /// The records that follow are another recording, which does not go on from the last.
    void begin_input();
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
    void check_range(const Opening& opening);
    void take_late(const Opening& opening);
    void make_room();
    void review(bool final);

    Download& current_or_new();
    void end_current();
    void give_name(Download& download);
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
    bool changed_ = false;
    /// How many more downloads can be begun before the unfinished ones must be counted.
    std::size_t room_ = 0;
    std::unique_ptr<Continuity> continuity_;
    std::unique_ptr<History> history_;
    std::unique_ptr<Matcher> matcher_;
    BeginningTest may_be_beginning_;
};

/// Compares a finished stretch of chunks with the other downloads, and merges it into the one it belongs to.
void settle(Store& store, Download& download, const Notify& warn);

/// Gives each hash to the download that it fits best; one that a file's content matches is used up. Then works
/// out which download of each name is the current one.
void apply_claims(Store& store);

}  // namespace groundpipe::pass
