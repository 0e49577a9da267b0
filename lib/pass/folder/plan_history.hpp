// What the journal remembers of a pass folder's plan, on the real link or on the simulator's.
#pragma once

#include "pass/folder/pass_folder.hpp"
#include "pass/send/journal.hpp"
#include "pass/send/sender.hpp"

namespace groundpipe::pass {

/// Whether it only asks if the link answers, as a probe or the guard does.
[[nodiscard]] bool is_harmless(const Entry& entry);

class PlanHistory {
public:
    PlanHistory(std::string journal, std::string plan_id, bool simulated);

    /// Says what the plan is. Until then, only the commands that were sent under its id count as its own.
    /// `mission` says how it is confirmed.
    void set_messages(std::vector<Message> messages, const SendOptions& mission = {});
    /// Reads what has been added to the journal, and returns whether anything had.
    bool catch_up();

    [[nodiscard]] const std::string& journal() const { return journal_; }
    [[nodiscard]] const Ledger& ledger() const { return ledger_; }
    [[nodiscard]] bool has(const Bookmark& bookmark) const { return ledger_.runs().contains(bookmark.run); }
    /// Whether this is the journal with which version 1 ran a folder that it built at that time.
    [[nodiscard]] bool knows_version_1_run(Millis built_at) const;

    /// The plan's commands, guards and probes that have gone out, in the journal's order.
    [[nodiscard]] std::vector<const Entry*> entries() const;
    /// Whether any of them does more than ask whether the link answers.
    [[nodiscard]] bool any_command_went() const;
    [[nodiscard]] std::vector<const Entry*> unreleased_failures() const;
    /// Its jobs are the plan's messages, matched to the journal. Null before set_messages().
    [[nodiscard]] const Sender* sender() const { return sender_ ? &*sender_ : nullptr; }
    /// Whether such a failure keeps anything from being sent.
    [[nodiscard]] bool is_held() const { return sender_ && sender_->ending() == Ending::held; }

    /// Adds a line of groundpipe-pass's own to the journal.
    void record(Event::Kind kind, const std::string& run, const std::string& id = "");

private:
    std::string journal_;
    std::string plan_id_;
    Ledger ledger_;
    JournalReader reader_{journal_, ledger_};
    /// It never sends. It matches messages to the journal exactly as tc-send --resume will.
    std::optional<Sender> sender_;
};

}  // namespace groundpipe::pass
