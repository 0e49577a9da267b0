#pragma once

#include <span>

#include "cts1/catalogue.hpp"
#include "missions/missions.hpp"
#include "pass/plan/plan.hpp"

namespace groundpipe::pass {

[[nodiscard]] constexpr cts1::Dialect dialect_of(Mission mission) {
    return mission == Mission::cts1_flight ? cts1::Dialect::flight : cts1::Dialect::specification;
}

class Consent;

struct ComposerOptions {
    Mission mission = Mission::cts1;
    /// Whether the user named the mission, and did not merely get the default.
    bool mission_named = false;
    Millis now = 0;
    bool no_tssent = false;
    std::optional<std::uint64_t> first_tssent;
    std::optional<std::uint64_t> tsexec;
    std::optional<std::uint64_t> aos;
    std::optional<std::string> response_file;
    bool checksum = false;
    bool hazardous_ok = false;
    dictionary::BuildOptions build;
    /// The signing key, or none. Asked for only if there is a command to sign.
    std::function<Bytes()> key;
    /// Reserves that many fresh tssent values and returns the first.
    std::function<std::uint64_t(std::uint64_t)> reserve_tssents;
    /// The hazards that are accepted by name, if any are. Not owned.
    Consent* consent = nullptr;
    /// The mission has no text commands, whatever `mission` says.
    bool packed_only = false;
};

/// Builds the commands of a plan, of either kind, and holds them until all are known to be good.
class Composer {
public:
    struct Note {
        std::size_t line;
        std::string message;
    };

    Composer(dictionary::Dictionary& dictionary, ComposerOptions options);

    void add_guard();
    void add(const PlanRow& row);
    /// One command from the shell.
    void add(std::span<const std::string> words);
    /// Write commands that each fit the radio, then the hash check.
    void add_upload(ByteView content, const std::string& path);

    /// Whether the text begins with a command that the definitions have.
    [[nodiscard]] bool is_defined(std::string_view text);

    /// Appends a line for each command, calling `written` after each, unless there are faults.
    void finish(Buffer& out, const std::function<void()>& written);

    std::vector<Note> faults;
    std::vector<Note> warnings;

private:
    struct Pending {
        cts1::Command command;
        std::size_t line = 0;
        bool needs_tssent = false;
        std::optional<std::string> signature;
        /// How much of the packed commands' text comes before this one.
        std::size_t packed_before = 0;
    };

    template <typename Step>
    void attempt(std::size_t line, Step step);
    [[nodiscard]] bool is_packed(std::string_view first, std::string_view second);
    void add_line(const PlanRow& row);
    void add_packed(std::size_t line);
    void add_text(cts1::Parsed parsed, const PlanRow& row);
    void apply_tags(Pending& pending, const PlanRow& row) const;
    void check_times(const Pending& pending);
    void accept_remarks(std::size_t line, std::string_view command);
    [[nodiscard]] std::uint64_t parse_when(std::string_view text) const;
    void assign_tssents();
    void check_copies();
    void check_length(const Pending& pending);
    [[nodiscard]] cts1::Catalogue& catalogue();

    dictionary::Dictionary& dictionary_;
    ComposerOptions options_;
    bool packed_only_;
    cts1::Dialect dialect_;
    dictionary::Builder builder_;
    std::optional<cts1::Catalogue> catalogue_;
    dictionary::Request request_;
    dictionary::Remarks remarks_;
    std::string packed_target_;
    std::deque<Pending> pending_;
    Buffer packed_;
    std::size_t count_ = 0;
    bool has_copies_ = false;
};

}  // namespace groundpipe::pass
