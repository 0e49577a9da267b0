#include "pass/folder/bookmarks.hpp"

namespace groundpipe::pass {

void check_journal(const PassFolder& folder, const PlanHistory& history) {
    const Bookmark& last = history.ledger().simulated() ? folder.state.rehearsal : folder.state.real;
    const bool is_known = last.run.empty()
                              ? !folder.state.built_by_version_1 || history.knows_version_1_run(folder.built_at())
                              : history.has(last);
    if (is_known) {
        return;
    }
    std::string advice = "add -- --journal FILE with the one that it was sent with";
    if (last.journal == history.journal()) {
        advice = "put the journal back as it was";
    } else if (!last.journal.empty()) {
        advice = "add -- --journal " + last.journal;
    }
    throw UsageError(
        "the journal {} does not know the last run of {}, so commands could run twice; {}, or give a new --dir "
        "with a "
        "plan of what is left",
        history.journal(), folder.dir(), advice);
}

void leave_bookmark(PassFolder& folder, PlanHistory& history, const std::string& run) {
    history.record(Event::Kind::plan, run);
    Bookmark& last = history.ledger().simulated() ? folder.state.rehearsal : folder.state.real;
    last = {run, history.journal()};
    folder.save();
}

}  // namespace groundpipe::pass
