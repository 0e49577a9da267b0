// What confirms each command of a mission.
#pragma once

#include "dictionary/readback.hpp"
#include "missions/expectation.hpp"
#include "missions/mission.hpp"

namespace groundpipe::missions {

struct Rule {
    /// Empty if nothing is said of the command.
    std::optional<Expectation> ok;
    std::optional<Expectation> failed;
    bool repeatable = false;
    /// If set, what is wrong with the command's RESPONSE.
    std::string fault;
    /// Whether its RESPONSE is its ERROR_RESPONSE too, so that `ok` shows only that it arrived.
    bool is_doubtful = false;
};

/// COMMAND, or TARGET COMMAND. Throws InputError with the nearest name.
[[nodiscard]] const dictionary::Packet& command_named(std::string_view name, dictionary::Dictionary& dictionary);

class Rulebook {
public:
    /// Throws UsageError, with the place, for a name that the definitions do not have.
    Rulebook(const Mission& mission, dictionary::Dictionary& dictionary);

    /// For bytes that can be any of these commands, or that are none. Throws InputError if their rules differ.
    [[nodiscard]] Rule rule_for(const std::vector<const dictionary::Packet*>& commands, ByteView bytes) const;

    [[nodiscard]] const Rule& usual() const { return usual_; }
    [[nodiscard]] std::vector<const Rule*> rules() const;
    /// Every condition that looks at a packet.
    [[nodiscard]] std::vector<const Expectation*> conditions() const;

private:
    void add_response(const dictionary::Packet& command, dictionary::Dictionary& dictionary);
    [[nodiscard]] const Rule& rule_of(const dictionary::Packet* command) const;

    Rule usual_;
    std::vector<std::pair<const dictionary::Packet*, Rule>> own_;
};

}  // namespace groundpipe::missions
