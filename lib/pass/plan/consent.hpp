// The commands whose hazards the operator has accepted by name, with --allow.
#pragma once

#include "dictionary/dictionary.hpp"
#include "missions/missions.hpp"

namespace groundpipe::pass {

class Consent {
public:
    /// A name is COMMAND or TARGET COMMAND, in any case. Throws UsageError for one that cannot be a command.
    Consent(const std::vector<std::string>& names, dictionary::Dictionary& dictionary, std::optional<Mission> code);

    /// Whether the hazards of the command with this full name are accepted. Counts as a use of the name.
    [[nodiscard]] bool covers(std::string_view command);

    /// A warning for each name that covered nothing. After a fault, its command may just not have been reached.
    [[nodiscard]] std::vector<std::string> unused(bool after_faults) const;

private:
    struct Entry {
        std::string name;
        /// Why the definitions do not know the name, if they do not.
        std::string doubt;
        bool used = false;
    };

    std::vector<Entry> entries_;
};

/// The option that consents to this command, as it is typed in a shell.
[[nodiscard]] std::string allow_option(std::string_view command);

}  // namespace groundpipe::pass
