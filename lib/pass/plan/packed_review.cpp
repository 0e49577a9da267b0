#include "pass/plan/packed_review.hpp"

#include "base/hex.hpp"
#include "dictionary/packing.hpp"
#include "dictionary/rules.hpp"

namespace groundpipe::pass {
namespace {

using dictionary::Item;
using dictionary::Packet;
using dictionary::Value;

void check_item(const Item& item, const Value& value, ByteView bytes, dictionary::Remarks& remarks,
                Finding& finding) {
    if (!is_allowed(item, bytes)) {
        const std::string why = is_secret(item) ? "the value is outside its range" : explain_range(item, value);
        finding.errors.push_back(fmt::format("{}: {}", item.name, why));
    }
    remarks.add_hazards(item, value);
    const bool has_hazard =
        std::ranges::any_of(item.states, [](const dictionary::State& state) { return state.hazard.has_value(); });
    if (has_hazard && value.is_null()) {
        remarks.hazards.push_back(
            fmt::format("{} has a hazardous state, which its conversion may hide", item.name));
    }
    const auto rule = item.meta.find("WARN_IF");
    if (rule != item.meta.end() && rule->second.size() == 2 &&
        same(unpack(item, bytes), dictionary::parse_value(rule->second[0]))) {
        remarks.warnings.push_back(rule->second[1]);
    }
}

}  // namespace

PackedReview::PackedReview(missions::Satellite& satellite, Consent& consent)
    : satellite_(satellite), consent_(consent) {
    if (satellite.mission().uplink.is_known) {
        // Only the sizes matter, so no key is read and no id is used up.
        framing::Context context = satellite.context(framing::Side::ground);
        context.read_key = [](const std::string&) { return Bytes{0}; };
        layers_ = satellite.mission().uplink.layering.make(context);
    }
}

std::optional<std::size_t> PackedReview::check(std::string_view text, Finding& finding) {
    Bytes bytes;
    const std::optional<std::string> not_hex = try_parse_hex(text, bytes);
    if (not_hex && satellite_.mission().code) {
        return std::nullopt;
    }
    finding.signature = "absent";
    finding.arguments.emplace();
    if (not_hex) {
        finding.errors.push_back(
            fmt::format("a built command of this mission is hex, and this is not ({}); pipe the plan "
                        "through tc-build first",
                        *not_hex));
        return 0;
    }
    const std::vector<const Packet*> commands = satellite_.commands().find(bytes);
    if (commands.empty()) {
        finding.errors.push_back(explain_unknown(bytes));
        return bytes.size();
    }
    finding.parsed.command.name = names_of(commands);
    if (commands.size() == 1) {
        finding.arguments = list_arguments(*commands[0], bytes);
    } else {
        finding.warnings.emplace_back("nothing in the bytes tells these commands apart; give each an ID_PARAMETER");
    }
    for (const Packet* command : commands) {
        try {
            check_command(*command, bytes, finding);
        } catch (const InputError& fault) {
            finding.errors.push_back(fmt::format("{}: {}", command->full_name(), fault.what()));
        }
    }
    return framed_size(bytes, finding);
}

void PackedReview::check_command(const Packet& command, ByteView bytes, Finding& finding) const {
    if (command.disabled) {
        finding.errors.push_back(command.full_name() + " is disabled");
    }
    dictionary::Remarks remarks;
    remarks.add_hazard(command);
    std::vector<dictionary::RuleArgument> arguments;
    bool all_known = true;
    for (const Item& item : command.items) {
        Value value = typed_value(item, bytes);
        check_item(item, value, bytes, remarks, finding);
        all_known = all_known && !value.is_null();
        const std::string typed = to_string(value);
        if (value.as<std::string>() != nullptr) {
            value = std::string(trim(typed));
        }
        arguments.push_back({value, typed});
    }
    if (all_known) {
        const std::vector<std::string> refusals = apply_rules(command, arguments, true, remarks);
        finding.errors.insert(finding.errors.end(), refusals.begin(), refusals.end());
    } else if (!command.rules.empty()) {
        remarks.warnings.emplace_back("its rules were not checked, as a conversion hides what was typed");
    }
    if (!remarks.hazards.empty() && !consent_.covers(command.full_name())) {
        finding.warnings.insert(finding.warnings.end(), remarks.hazards.begin(), remarks.hazards.end());
    }
    finding.warnings.insert(finding.warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
}

std::string PackedReview::explain_unknown(ByteView bytes) const {
    const dictionary::Match match =
        dictionary::Identifier(satellite_.dictionary().packets(dictionary::Kind::command)).identify(bytes);
    if (match.ids > 0) {
        return fmt::format("{} has {}, and this has {}", match.packet->full_name(),
                           count_of(match.packet->size(), "byte"), bytes.size());
    }
    return fmt::format("no command of the definitions has these {}; tc-check reads commands before tc-frame",
                       count_of(bytes.size(), "byte"));
}

std::size_t PackedReview::framed_size(ByteView bytes, Finding& finding) {
    if (!layers_) {
        return bytes.size();
    }
    std::size_t size = 0;
    try {
        for (const Bytes& frame : layers_->encode(bytes)) {
            size += frame.size();
        }
    } catch (const InputError& fault) {
        finding.errors.emplace_back(fault.what());
    } catch (const UsageError&) {
        // tc-frame may yet be given what the mission leaves open, such as the station's callsign.
        layers_.reset();
        size = bytes.size();
    }
    return size;
}

}  // namespace groundpipe::pass
