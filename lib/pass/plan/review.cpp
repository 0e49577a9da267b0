#include "pass/plan/review.hpp"

#include "base/digest.hpp"
#include "base/text.hpp"
#include "pass/plan/consent.hpp"
#include "pass/plan/plan.hpp"
#include "pass/plan/slips.hpp"

namespace groundpipe::pass {
namespace {

// What `tc-frame --as csp,ax100 --trailer hmac` adds: preamble, sync, Golay word, header, HMAC, parity and tail.
constexpr std::size_t frame_overhead = 32 + 4 + 3 + 4 + 4 + 32 + 1;
constexpr std::size_t bits_per_second = 9600;

}  // namespace

void Finding::write_json(JsonWriter& json) const {
    const cts1::Command& command = parsed.command;
    json.open().field("line", line).field("ok", ok()).field("name", command.name).key("args");
    if (arguments) {
        json.array(*arguments);
    } else {
        json.array(command.split_arguments());
    }
    json.field("tssent", command.tssent).field("tsexec", command.tsexec).field("resp_fname", command.response_file);
    json.field("signature", signature).key("problems").open_array();
    for (const std::string& error : errors) {
        json.value(error);
    }
    for (const std::string& warning : warnings) {
        json.value("warning: " + warning);
    }
    json.close_array()
        .field("parser_code", static_cast<int>(parsed.code))
        .field("air_time_ms", air_time)
        .end_line();
}

std::vector<std::string> Finding::as_text() const {
    const cts1::Command& command = parsed.command;
    std::string call = fmt::format("{}({})", command.name, command.arguments);
    if (arguments) {
        call = command.name + (arguments->empty() ? "" : " ") + join(*arguments, " ");
    }
    std::vector<std::string> lines{
        fmt::format("{:>4}  {:<4}  {:<24}  {}{}{}", line, ok() ? "ok" : "FAIL",
                    command.tsexec.value_or(0) != 0 ? format_time(*command.tsexec) : "on arrival", call,
                    command.response_file ? " > " + *command.response_file : "",
                    command.tssent.value_or(0) != 0 ? "  tssent " + format_time(*command.tssent) : "")};
    for (const std::string& error : errors) {
        lines.push_back("            error: " + error);
    }
    for (const std::string& warning : warnings) {
        lines.push_back("            warning: " + warning);
    }
    return lines;
}

void Review::check_alone(std::string_view text, Finding& finding) const {
    cts1::Parsed& parsed = finding.parsed;
    if (parsed.code != cts1::ParserCode::no_prefix) {
        catalogue_.check_shape(parsed);
    }
    if (!parsed.accepted()) {
        return finding.errors.push_back(ground_directive(text).value_or(parsed.fault));
    }
    for (const std::string& tag : parsed.ignored) {
        finding.errors.push_back(fmt::format(
            "{} is no tag of this mission, or a repeated one, and would be ignored aboard", quote(tag)));
    }
    try {
        cts1::check_syntax(parsed.command, catalogue_.dialect());
    } catch (const InputError& fault) {
        finding.errors.emplace_back(fault.what());
    }
    dictionary::Remarks remarks;
    for (std::string& fault : catalogue_.check_arguments(parsed.command, remarks)) {
        finding.errors.push_back(std::move(fault));
    }
    const bool consented = !remarks.hazards.empty() && consent_ != nullptr && consent_->covers(parsed.command.name);
    if (!consented) {
        finding.warnings = std::move(remarks.hazards);
    }
    finding.warnings.insert(finding.warnings.end(), remarks.warnings.begin(), remarks.warnings.end());
    if (const auto remark = cts1::length_remark(text.size())) {
        (remark->fatal && catalogue_.dialect() == cts1::Dialect::flight ? finding.errors : finding.warnings)
            .push_back(remark->message);
    }
    if (parsed.command.name.starts_with("set_system_time")) {
        finding.warnings.emplace_back(
            "the time in the argument is stale unless the command is built just before it is sent");
    }
}

void Review::check_signature(std::string_view text, Finding& finding) const {
    const cts1::Parsed& parsed = finding.parsed;
    if (catalogue_.dialect() == cts1::Dialect::flight) {
        const bool bad =
            parsed.code == cts1::ParserCode::malformed_checksum || parsed.code == cts1::ParserCode::wrong_checksum;
        finding.signature = !parsed.command.checksum ? "absent"
                            : bad                    ? "bad"
                            : parsed.accepted()      ? "ok"
                                                     : "unchecked";
        if (parsed.signature) {
            finding.warnings.emplace_back("the flight computer ignores #sha256");
        }
    } else if (!parsed.signature) {
        finding.signature = "absent";
        if (!key_.empty()) {
            finding.errors.emplace_back("the command has no signature");
        }
    } else if (parse_base64(*parsed.signature).value_or(Bytes{}).size() != sizeof(Sha256Digest)) {
        finding.signature = "bad";
        finding.errors.emplace_back("the signature is not 32 bytes in padded base64");
    } else {
        finding.signature = key_.empty() ? "unchecked" : cts1::signature_matches(text, parsed, key_) ? "ok" : "bad";
        if (finding.signature == "bad") {
            finding.errors.emplace_back(
                "the signature does not match: the command was changed, or the key is another");
        }
    }
}

void Review::check_in_plan(std::string_view text, Finding& finding) {
    const cts1::Command& command = finding.parsed.command;
    bool is_copy = false;
    if (const std::uint64_t tssent = command.tssent.value_or(0); tssent != 0) {
        const std::size_t hash = std::hash<std::string_view>{}(text);
        const auto [first, fresh] = tssents_.try_emplace(tssent, finding.line, hash);
        if (first->second.second != hash) {
            finding.errors.push_back(fmt::format(
                "tssent {} is already on a different command, on line {}; the satellite would drop this one",
                tssent, first->second.first));
            return check_times(finding);
        }
        is_copy = !fresh;
    }
    const bool has_guard = catalogue_.dialect() == cts1::Dialect::flight;
    const auto runs_again = has_guard ? repeats_.take(command, finding.line) : std::nullopt;
    if (runs_again) {
        finding.warnings.push_back(*runs_again);
    }
    // A copy that is dropped takes no slot.
    if (!is_copy || runs_again) {
        check_times(finding);
    }
}

void Review::check_times(Finding& finding) {
    const cts1::Command& command = finding.parsed.command;
    const std::uint64_t tsexec = command.tsexec.value_or(0);
    if (const auto slip = distant_time("tssent", command.tssent.value_or(0), now_)) {
        finding.warnings.push_back(*slip);
    }
    if (const auto slip = distant_time("tsexec", tsexec, now_)) {
        finding.warnings.push_back(*slip);
    }
    if (tsexec != 0 && tsexec < static_cast<std::uint64_t>(now_)) {
        finding.warnings.push_back(
            fmt::format("tsexec {} is in the past, so the command would run on arrival", format_time(tsexec)));
    } else if (tsexec != 0 && ++scheduled_ > cts1::agenda_slots) {
        finding.errors.push_back(
            fmt::format("more than {} commands are scheduled; this one would overwrite another in the agenda",
                        cts1::agenda_slots));
    }
}

void Review::check_text(std::string_view text, Finding& finding) {
    finding.parsed = cts1::parse(text, catalogue_.dialect());
    check_alone(text, finding);
    check_signature(text, finding);
    if (finding.parsed.accepted()) {
        check_in_plan(text, finding);
    }
}

Finding Review::check(std::string_view text, std::size_t line) {
    if (++commands_ > max_plan_commands) {
        throw InputError("the plan is over the limit of {} commands", max_plan_commands);
    }
    Finding finding{line};
    const std::optional<std::size_t> packed_size = check_packed_ ? check_packed_(text, finding) : std::nullopt;
    if (!packed_size) {
        check_text(text, finding);
    }
    const std::size_t size = packed_size.value_or(text.size());
    const std::size_t on_air = packed_size.value_or(size + frame_overhead);
    finding.air_time = static_cast<Millis>((8000 * on_air + bits_per_second - 1) / bits_per_second);
    air_time_ += finding.air_time;
    paced_time_ = std::max(paced_time_, pacer_.ready_at(size));
    pacer_.sent(size, paced_time_);
    paced_time_ += finding.air_time;
    errors_ += finding.errors.size();
    warnings_ += finding.warnings.size();
    return finding;
}

std::string Review::summary() const {
    return fmt::format("{}, {} scheduled; {}, {}; air time {} at {} baud, or {} with default pacing",
                       count_of(commands_, "command"), scheduled_, count_of(errors_, "error"),
                       count_of(warnings_, "warning"), format_duration(air_time_), bits_per_second,
                       format_duration(paced_time_));
}

}  // namespace groundpipe::pass
