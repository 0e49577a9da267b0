#include "dictionary/rules.hpp"

#include "base/error.hpp"
#include "dictionary/condition.hpp"

namespace groundpipe::dictionary {
namespace {

// Read only when its command is used: start-up stays fast, and later files may still change the parameters.
const Condition& condition_of(const Packet& command, const Rule& rule) {
    try {
        if (!rule.compiled) {
            rule.compiled = std::make_shared<const Condition>(rule.condition, command);
        }
        return *rule.compiled;
    } catch (const InputError& fault) {
        throw UsageError("{}:{}: the condition of this rule of {}: {}", rule.file, rule.line, command.full_name(),
                         fault.what());
    }
}

}  // namespace

std::vector<std::string> apply_rules(const Packet& command, const std::vector<RuleArgument>& arguments,
                                     bool range_check, Remarks& remarks) {
    std::vector<std::string> refusals;
    for (const Rule& rule : command.rules) {
        if (!condition_of(command, rule).holds(arguments)) {
            continue;
        }
        switch (rule.effect) {
            case Rule::Effect::hazardous:
                remarks.hazards.push_back(
                    fmt::format("{} is hazardous with these arguments: {}", command.full_name(), rule.reason));
                break;
            case Rule::Effect::warning:
                remarks.warnings.push_back(fmt::format("{}: {}", command.full_name(), rule.reason));
                break;
            case Rule::Effect::refused:
                refusals.push_back("refused: " + rule.reason);
                break;
            case Rule::Effect::out_of_range:
                if (range_check) {
                    refusals.push_back("out of range: " + rule.reason);
                }
                break;
        }
    }
    return refusals;
}

std::string describe_rule(const Packet& command, const Rule& rule) {
    static const std::vector<std::string_view> labels{"HAZARDOUS", "REFUSED", "OUT OF RANGE", "WARNING"};
    static_cast<void>(condition_of(command, rule));
    const std::string_view label = labels[static_cast<std::size_t>(rule.effect)];
    if (rule.condition == "true") {
        return fmt::format("{}: {}", label, rule.reason);
    }
    return fmt::format("{} if {}: {}", label, rule.condition, rule.reason);
}

}  // namespace groundpipe::dictionary
