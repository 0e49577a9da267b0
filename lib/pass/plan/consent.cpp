#include "pass/plan/consent.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text.hpp"
#include "missions/rulebook.hpp"

namespace groundpipe::pass {

Consent::Consent(const std::vector<std::string>& names, dictionary::Dictionary& dictionary,
                 std::optional<Mission> code) {
    for (const std::string& name : names) {
        if (name.empty()) {
            throw UsageError("--allow: a name is empty; write NAME[,NAME...]");
        }
        try {
            entries_.push_back({missions::command_named(name, dictionary).full_name()});
        } catch (const InputError& fault) {
            // Under the specification, a command needs no definition.
            const bool may_be_command = code == Mission::cts1 && std::all_of(name.begin(), name.end(), is_word);
            if (!may_be_command) {
                throw UsageError("--allow: {}", fault.what());
            }
            entries_.push_back({name, dictionary.targets().empty() ? "" : fault.what()});
        }
    }
}

bool Consent::covers(std::string_view command) {
    bool found = false;
    for (Entry& entry : entries_) {
        if (iequals(entry.name, command)) {
            entry.used = true;
            found = true;
        }
    }
    return found;
}

std::vector<std::string> Consent::unused(bool after_faults) const {
    std::vector<std::string> warnings;
    for (const Entry& entry : entries_) {
        if (entry.used || (after_faults && entry.doubt.empty())) {
            continue;
        }
        const std::string why = entry.doubt.empty() ? "no hazardous command here has that name" : entry.doubt;
        warnings.push_back(fmt::format("{} was not used: {}", allow_option(entry.name), why));
    }
    return warnings;
}

std::string allow_option(std::string_view command) {
    if (contains(command, " ")) {
        return fmt::format("--allow '{}'", command);
    }
    return fmt::format("--allow {}", command);
}

}  // namespace groundpipe::pass
