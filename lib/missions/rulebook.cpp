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

bool are_alike(const Rule& a, const Rule& b) {
    const auto is_one_arrival = [](const std::optional<Expectation>& x, const std::optional<Expectation>& y) {
        return x && y ? x->test() == Test::arrives && y->test() == Test::arrives && x->packet() == y->packet()
                      : !x && !y;
    };
    return is_one_arrival(a.ok, b.ok) && is_one_arrival(a.failed, b.failed) && a.repeatable == b.repeatable &&
           a.fault == b.fault && a.is_doubtful == b.is_doubtful;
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

Rulebook::Rulebook(const Mission& mission, dictionary::Dictionary& dictionary) {
    const std::string target = mission.target ? mission.target->text : "";
    usual_ = read_rule(mission.confirm.usual, dictionary, target, nullptr);
    for (const auto& entry : mission.confirm.commands) {
        const Given& name = entry.first;
        const Packet* command = at_place(name, [&] { return &command_named(name.text, dictionary); });
        if (&rule_of(command) != &usual_) {
            throw UsageError("{}: {} has a rule already", name.origin, command->full_name());
        }
        own_.emplace_back(command, read_rule(entry.second, dictionary, target, command));
    }
    for (const Packet* command : mission.uplink.packets(dictionary, dictionary::Kind::command)) {
        if (!command->response.empty() || !command->error_response.empty()) {
            add_response(*command, dictionary);
        }
    }
}

// RESPONSE and ERROR_RESPONSE give what the mission and the flags leave open.
void Rulebook::add_response(const Packet& command, dictionary::Dictionary& dictionary) {
    const auto known = std::ranges::find(own_, &command, &decltype(own_)::value_type::first);
    Rule& rule = known != own_.end() ? known->second : own_.emplace_back(&command, usual_).second;
    const bool are_one = iequals(command.response, command.error_response);
    try {
        if (!rule.ok && !command.response.empty()) {
            rule.ok.emplace(command.response, dictionary);
            rule.is_doubtful = are_one && !rule.failed;
        }
        if (!rule.failed && !command.error_response.empty() && !are_one) {
            const Expectation failed(command.error_response, dictionary);
            const bool is_sign_of_success = rule.ok && rule.ok->packet() == failed.packet();
            rule.failed = is_sign_of_success ? std::nullopt : std::optional(failed);
        }
    } catch (const InputError& fault) {
        rule.fault = fmt::format("the RESPONSE or ERROR_RESPONSE of {}: {}", command.full_name(), fault.what());
    }
}

const Rule& Rulebook::rule_of(const Packet* command) const {
    const auto found = std::ranges::find_if(own_, [&](const auto& each) { return each.first == command; });
    return found != own_.end() ? found->second : usual_;
}

Rule Rulebook::rule_for(const std::vector<const Packet*>& commands, ByteView bytes) const {
    const Packet* first = commands.empty() ? nullptr : commands[0];
    if (!std::ranges::all_of(commands, [&](const Packet* each) {
            return &rule_of(each) == &rule_of(first) || are_alike(rule_of(each), rule_of(first));
        })) {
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
