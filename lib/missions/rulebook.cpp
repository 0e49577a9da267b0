#include "missions/rulebook.hpp"

namespace groundpipe::missions {
namespace {

using dictionary::Packet;

std::optional<Expectation> read_condition(const std::optional<Given>& given, dictionary::Dictionary& dictionary,
                                          std::string_view target, const Packet* command) {
    if (!given) {
        return std::nullopt;
    }
    return at_place(*given, [&] {
        Expectation condition(given->text, dictionary);
        if (condition.packet() != nullptr && !target.empty() && !iequals(condition.packet()->target, target)) {
            throw InputError("only the packets of the target {} are read, so this would never be seen", target);
        }
        // A flag is meant for the commands of this run alone.
        if (command != nullptr && !condition.parameter().empty() && !given->origin.starts_with("--")) {
            static_cast<void>(command->item(condition.parameter()));
        }
        return condition;
    });
}

bool are_one_counter(const Expectation& a, const Expectation& b) {
    return a.test() == Test::rises && b.test() == Test::rises && a.item() == b.item();
}

Rule read_rule(const ConfirmRule& given, dictionary::Dictionary& dictionary, std::string_view target,
               const Packet* command) {
    Rule rule{read_condition(given.ok, dictionary, target, command),
              read_condition(given.failed, dictionary, target, command), given.repeatable};
    if (rule.failed && rule.failed->test() == Test::none) {
        rule.failed.reset();
    }
    if (rule.ok && rule.failed && are_one_counter(*rule.ok, *rule.failed)) {
        throw UsageError("{}: {} cannot show both success and failure", given.failed->origin, rule.ok->subject());
    }
    return rule;
}

}  // namespace

const Packet& command_named(std::string_view name, dictionary::Dictionary& dictionary) {
    name = trim(name);
    const std::string_view first = take_word(name);
    return name.empty() ? dictionary.command("", first) : dictionary.command(first, trim(name));
}

Rulebook::Rulebook(const Confirm& confirm, dictionary::Dictionary& dictionary, std::string_view target)
    : usual_(read_rule(confirm.usual, dictionary, target, nullptr)) {
    for (const auto& entry : confirm.commands) {
        const Given& name = entry.first;
        const Packet* command = at_place(name, [&] { return &command_named(name.text, dictionary); });
        if (&rule_of(command) != &usual_) {
            throw UsageError("{}: {} has a rule already", name.origin, command->full_name());
        }
        own_.emplace_back(command, read_rule(entry.second, dictionary, target, command));
    }
}

const Rule& Rulebook::rule_of(const Packet* command) const {
    const auto found = std::ranges::find_if(own_, [&](const auto& each) { return each.first == command; });
    return found != own_.end() ? found->second : usual_;
}

Rule Rulebook::rule_for(const std::vector<const Packet*>& commands, ByteView bytes) const {
    const Packet* first = commands.empty() ? nullptr : commands[0];
    if (!std::ranges::all_of(commands, [&](const Packet* each) { return &rule_of(each) == &rule_of(first); })) {
        throw InputError(
            "the bytes could be {}, which are confirmed differently; give their definitions an ID_PARAMETER",
            names_of(commands));
    }
    Rule rule = rule_of(first);
    for (std::optional<Expectation>* condition : {&rule.ok, &rule.failed}) {
        if (!*condition || (*condition)->parameter().empty()) {
            continue;
        }
        if (commands.size() != 1) {
            throw InputError("the condition needs the command's {}, and no one definition has these bytes",
                             (*condition)->parameter());
        }
        *condition = (*condition)->for_command(*first, bytes);
    }
    return rule;
}

std::vector<const Rule*> Rulebook::rules() const {
    std::vector<const Rule*> all{&usual_};
    for (const auto& [command, rule] : own_) {
        all.push_back(&rule);
    }
    return all;
}

std::vector<const Expectation*> Rulebook::conditions() const {
    std::vector<const Expectation*> all;
    for (const Rule* rule : rules()) {
        for (const std::optional<Expectation>* condition : {&rule->ok, &rule->failed}) {
            if (*condition && (*condition)->packet() != nullptr) {
                all.push_back(&**condition);
            }
        }
    }
    return all;
}

}  // namespace groundpipe::missions
