// Which download a stretch of chunks belongs to.
#pragma once

#include <unordered_map>

#include "base/error.hpp"
#include "pass/files/store.hpp"

namespace groundpipe::pass {

/// Joining is only a guess: Download::proved() decides whether the result is a file. Downloads are listed by name
/// and by first chunk, so that a new one is not compared with the whole folder.
class Matcher {
public:
    Matcher(Store& store, Notify warn);

    /// Merges a download that has just ended into the unfinished one that it belongs to.
    void settle(Download& download);
    /// Drops further copies of whole files, and with `parts_too`, copies of parts of them.
    void absorb_copies(bool parts_too);

    /// Whether an unfinished download has bytes but no name.
    [[nodiscard]] bool has_unnamed() const;

private:
    using Group = std::map<std::uint64_t, Download*>;

    struct Entry {
        std::string name_hash;
        std::size_t head = 0;
        std::uint64_t count = 0;
    };

    struct Candidates {
        std::vector<Download*> named;     // the same name
        std::vector<Download*> agreeing;  // the same bytes somewhere
        std::vector<Download*> possible;  // nothing for it, and nothing against
        Download* continued = nullptr;    // a finished file, of which it is the new end
        bool contradicted = false;
    };

    void enter(Download& download);
    void leave(const Download& download);
    std::vector<Download*> neighbours(const Download& download);
    Candidates find_candidates(Download& download);
    void weigh(Download& download, Download& other, Candidates& found);
    Download& merge(Download& from, Download& into);
    void fill_gaps(const Download& from, Download& into, bool as_guess);

    Store& store_;
    Notify warn_;
    std::unordered_map<std::uint64_t, Entry> entries_;
    std::unordered_map<std::string, Group> by_name_;
    std::unordered_map<std::size_t, Group> by_head_;
};

}  // namespace groundpipe::pass
