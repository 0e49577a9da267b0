#include "pass/plan/composer.hpp"

#include <algorithm>

#include "base/hex.hpp"
#include "base/lines.hpp"
#include "base/text.hpp"
#include "missions/mission.hpp"
#include "pass/plan/consent.hpp"
#include "pass/plan/repeats.hpp"
#include "pass/plan/script_line.hpp"
#include "pass/plan/slips.hpp"
#include "pass/plan/typed.hpp"

namespace groundpipe::pass {
namespace {

constexpr std::size_t most_upload_bytes = 105;
constexpr std::size_t most_faults = 10'000;

template <typename T>
void merge_tag(std::optional<T>& tag, const T& beside, std::string_view name) {
    if (tag && *tag != beside) {
        throw InputError("the command has its own {}, which differs from the one beside it", name);
    }
    tag = beside;
}

}  // namespace

Composer::Composer(dictionary::Dictionary& dictionary, ComposerOptions options)
    : dictionary_(dictionary),
      options_(std::move(options)),
      packed_only_(options_.packed_only || !missions::built_in(options_.mission).code),
      dialect_(dialect_of(options_.mission)),
      builder_(dictionary, options_.build) {}

cts1::Catalogue& Composer::catalogue() {
    return catalogue_ ? *catalogue_ : catalogue_.emplace(dictionary_, dialect_, options_.build.range_check);
}

template <typename Step>
void Composer::attempt(std::size_t line, Step step) {
    if (++count_ > max_plan_commands) {
        throw InputError("the plan is over the limit of {} commands", max_plan_commands);
    }
    remarks_.hazards.clear();
    remarks_.warnings.clear();
    try {
        step();
    } catch (const InputError& fault) {
        faults.push_back({line, fault.what()});
    }
    if (faults.size() > most_faults) {
        throw InputError("more than {} faults, the first on line {}: {}", most_faults, faults[0].line,
                         faults[0].message);
    }
}

// Whether `first second ...` names a command of COSMOS definitions, and not a CTS1 command and its argument.
bool Composer::is_packed(std::string_view first, std::string_view second) {
    if (packed_only_ || (!first.empty() && first == packed_target_)) {
        return true;
    }
    std::vector<std::string_view> targets = dictionary_.targets();
    const bool has_text =
        std::erase_if(targets, [](std::string_view name) { return iequals(name, dictionary::cts1_target); }) > 0;
    if (std::any_of(targets.begin(), targets.end(), [&](std::string_view name) { return iequals(name, first); })) {
        packed_target_ = first;
        return true;
    }
    // A mistyped target must not turn into a CTS1 command, which may have any name.
    return !targets.empty() &&
           ((!has_text && !options_.mission_named) || (!second.empty() && !did_you_mean(first, targets).empty()));
}

bool Composer::is_defined(std::string_view text) {
    const std::string_view first = take_while(text, is_word);
    text = trim(text);
    const std::string_view second = take_while(text, is_word);
    if (first.empty()) {
        return false;
    }
    const dictionary::Packet* call = dictionary_.find(dictionary::Kind::command, dictionary::cts1_target, first);
    const bool is_call = call != nullptr && call->name == first;
    return is_call || (!second.empty() && dictionary_.find(dictionary::Kind::command, first, second) != nullptr);
}

void Composer::add(const PlanRow& row) {
    attempt(row.line, [&] { add_line(row); });
}

void Composer::add_line(const PlanRow& row) {
    if (row.command.empty() || row.command.starts_with('#')) {
        throw InputError("there is a time or a tag, but no command");
    }
    const std::optional<std::string> scripted = script_command(row.command);
    if (scripted && dictionary_.targets().empty()) {
        throw InputError("a line of a COSMOS script needs its definitions; give --dict PATH");
    }
    std::string_view rest = row.command;
    const std::string_view first = take_word(rest);
    const bool is_call = has_call_form(first) && !packed_only_;
    if (!scripted && (is_call || !is_packed(first, trim(rest)))) {
        if (const auto directive = ground_directive(row.command)) {
            throw InputError("{}", *directive);
        }
        // Among COSMOS definitions, wait(5) must not turn into a CTS1 command, which may have any name.
        if (is_script_call(first) && is_packed(first, "")) {
            throw InputError("of a COSMOS script, only cmd(\"TARGET COMMAND ...\") can be built");
        }
        return add_text(parse_typed(strip_comment(row.command), dialect_), row);
    }
    if (!row.tsexec.empty() || !row.tssent.empty() || !row.response_file.empty()) {
        throw InputError("only a CTS1 command can carry a time or a tag");
    }
    parse_request(scripted ? std::string_view(*scripted) : row.command, request_);
    add_packed(row.line);
}

void Composer::add(std::span<const std::string> words) {
    const bool packed = words.size() > 1 && is_packed(words[0], words[1]);
    const auto names = words.first(std::min<std::size_t>(3, words.size()));
    const auto starts_list = [](std::string_view word) { return iequals(take_until(word, ' '), "with"); };
    if (words.size() == 1 || (packed && std::any_of(names.begin(), names.end(), starts_list))) {
        const std::string line = join(words, " ");
        return add(words.size() == 1 && !trim(line).empty() ? split_when(line) : PlanRow{0, trim(line)});
    }
    attempt(0, [&] {
        if (packed) {
            parse_request(words, request_);
            return add_packed(0);
        }
        add_text({parse_words(words, dialect_)}, {});
    });
}

void Composer::add_packed(std::size_t line) {
    if (options_.tsexec || options_.response_file) {
        throw InputError("--tsexec and --log-file apply only to CTS1 commands; this one would run at once");
    }
    if (request_.target.empty() && dictionary_.has_target(request_.command)) {
        throw InputError("{} is a target; name a command after it (see --list)", request_.command);
    }
    if (iequals(request_.target, dictionary::cts1_target) ||
        (request_.target.empty() && dictionary_.command("", request_.command).is_text())) {
        throw InputError("write a CTS1 command as NAME(ARGUMENT,...)");
    }
    const ByteView bytes = builder_.build(request_, remarks_);
    if (!remarks_.hazards.empty() || !remarks_.warnings.empty()) {
        accept_remarks(line, dictionary_.command(request_.target, request_.command).full_name());
    }
    if (packed_.size() + 2 * bytes.size() > 2 * max_plan_size) {
        throw UsageError("the built plan is over the limit of {} bytes", 2 * max_plan_size);
    }
    packed_.commit(write_hex(packed_.reserve(2 * bytes.size()), bytes));
    packed_.push_back('\n');
}

std::uint64_t Composer::parse_when(std::string_view text) const {
    if (!iequals(text.substr(0, 3), "AOS")) {
        return parse_moment(text, options_.now);
    }
    if (!options_.aos) {
        throw InputError("{} needs --aos TIME", quote(text));
    }
    std::string_view offset = trim(text.substr(3));
    const bool before = consume(offset, "-");
    const std::uint64_t span =
        offset.empty() && !before ? 0 : parse_duration(trim(before || consume(offset, "+") ? offset : text));
    if (before ? span >= *options_.aos : span > UINT64_MAX - *options_.aos) {
        throw InputError("{} is out of the range of times", quote(text));
    }
    return before ? *options_.aos - span : *options_.aos + span;
}

void Composer::apply_tags(Pending& pending, const PlanRow& row) const {
    cts1::Command& command = pending.command;
    if (command.tsexec) {
        command.tsexec = parse_moment(std::to_string(*command.tsexec), 0);
    }
    if (!row.tsexec.empty()) {
        merge_tag(command.tsexec, parse_when(row.tsexec), "tsexec");
    }
    if (!row.response_file.empty()) {
        merge_tag(command.response_file, std::string(row.response_file), "response file");
    }
    const bool unstamped = iequals(row.tssent, "none");
    if (!row.tssent.empty() && !unstamped) {
        // A tssent only has to be unique, so any count will do.
        const std::uint64_t tssent = all_digits(row.tssent) ? parse_time(row.tssent, 0) : parse_when(row.tssent);
        merge_tag(command.tssent, tssent, "tssent");
    }
    command.tsexec = command.tsexec ? command.tsexec : options_.tsexec;
    command.response_file = command.response_file ? command.response_file : options_.response_file;
    command.checksum = command.checksum || options_.checksum;
    pending.needs_tssent = !command.tssent && !unstamped && !options_.no_tssent;
}

void Composer::check_times(const Pending& pending) {
    const std::uint64_t tsexec = pending.command.tsexec.value_or(0);
    if (const auto slip = distant_time("tsexec", tsexec, options_.now)) {
        // In flight it would never run, and would hold a slot of the agenda.
        const bool refused = dialect_ == cts1::Dialect::flight && options_.build.range_check;
        std::vector<Note>& notes = refused ? faults : warnings;
        notes.push_back({pending.line, *slip});
    }
    if (const auto slip = bygone_tsexec(tsexec)) {
        warnings.push_back({pending.line, *slip});
    }
    if (const auto slip = distant_time("tssent", pending.command.tssent.value_or(0), options_.now)) {
        warnings.push_back({pending.line, *slip});
    }
}

void Composer::add_text(cts1::Parsed parsed, const PlanRow& row) {
    if (parsed.signature && dialect_ == cts1::Dialect::flight) {
        throw InputError("the flight computer ignores #sha256; take it out, and see --checksum");
    }
    catalogue().resolve_states(parsed.command);
    cts1::check_syntax(parsed.command, dialect_);
    catalogue().check_shape(parsed);
    if (!parsed.accepted()) {
        throw InputError("{}", parsed.fault);
    }
    Pending pending{std::move(parsed.command), row.line, false, std::move(parsed.signature), packed_.size()};
    apply_tags(pending, row);
    check_times(pending);
    if (pending.command.response_file || dialect_ == cts1::Dialect::flight) {
        cts1::check_syntax(pending.command, dialect_);
    }
    for (std::string& fault : catalogue().check_arguments(pending.command, remarks_)) {
        faults.push_back({row.line, std::move(fault)});
    }
    accept_remarks(row.line, pending.command.name);
    pending_.push_back(std::move(pending));
}

void Composer::accept_remarks(std::size_t line, std::string_view command) {
    if (!remarks_.hazards.empty()) {
        const bool named = options_.consent != nullptr && options_.consent->covers(command);
        if (!named && !options_.hazardous_ok) {
            throw InputError("{}; give {} to build it, or --hazardous-ok for every hazard",
                             join(remarks_.hazards, "; "), allow_option(command));
        }
    }
    for (std::string& warning : remarks_.warnings) {
        warnings.push_back({line, std::move(warning)});
    }
}

void Composer::add_guard() {
    cts1::Command guard = cts1::guard_command();
    guard.checksum = options_.checksum;
    pending_.push_back({guard});
}

void Composer::add_upload(ByteView content, const std::string& path) {
    if (content.empty()) {
        throw InputError("the file is empty, and the satellite refuses a write of no bytes");
    }
    const auto add_command = [&](const std::vector<std::string>& words) {
        attempt(0, [&] { add_text({parse_words(words, dialect_)}, {}); });
    };
    // The last tssent is the longest, and no write carries less than a byte.
    const std::uint64_t tssent =
        std::max<std::uint64_t>(options_.first_tssent.value_or(options_.now), 1'000'000'000'000) + content.size();
    for (std::size_t offset = 0, size = 0; offset < content.size() && faults.empty(); offset += size) {
        const cts1::Command bare{"fs_write_file_hex",
                                 fmt::format("{},{},", path, offset),
                                 tssent,
                                 options_.tsexec,
                                 options_.response_file,
                                 options_.checksum};
        const std::size_t overhead = render(bare, dialect_).size();
        if (overhead + 2 > cts1::max_radio_size) {
            throw InputError("the path and the tags leave no room for data in the radio's {} characters",
                             cts1::max_radio_size);
        }
        size = std::min({most_upload_bytes, (cts1::max_radio_size - overhead) / 2, content.size() - offset});
        add_command({bare.name, path, std::to_string(offset), to_hex(content.subspan(offset, size))});
    }
    if (faults.empty()) {
        add_command({"fs_read_file_sha256_hash_json", path, "0", "0"});
    }
}

void Composer::assign_tssents() {
    std::unordered_map<std::uint64_t, const Pending*> taken;
    std::uint64_t wanted = 0;
    for (const Pending& pending : pending_) {
        wanted += pending.needs_tssent ? 1 : 0;
        if (const std::uint64_t tssent = pending.command.tssent.value_or(0); tssent != 0) {
            const Pending* first = taken.try_emplace(tssent, &pending).first->second;
            has_copies_ = has_copies_ || first != &pending;
            if (first->command != pending.command) {
                faults.push_back(
                    {pending.line,
                     fmt::format("tssent {} is also on line {}, so the satellite would drop this command", tssent,
                                 first->line)});
            }
        }
    }
    if (wanted == 0 || !faults.empty()) {
        return;
    }
    if (const auto slip = distant_time("--tssent", options_.first_tssent.value_or(0), options_.now)) {
        warnings.push_back({0, *slip});
    }
    dictionary::Integer next =
        options_.first_tssent ? *options_.first_tssent : options_.reserve_tssents(wanted + taken.size());
    const dictionary::Integer largest =
        dialect_ == cts1::Dialect::flight ? cts1::largest_flight_number : UINT64_MAX;
    for (Pending& pending : pending_) {
        while (pending.needs_tssent && !taken.empty() && taken.contains(static_cast<std::uint64_t>(next))) {
            ++next;
        }
        if (pending.needs_tssent && next > largest) {
            return faults.push_back(
                {pending.line, fmt::format("tssent would pass {}, the largest that the satellite reads", largest)});
        }
        pending.command.tssent = pending.needs_tssent ? static_cast<std::uint64_t>(next++) : pending.command.tssent;
    }
}

void Composer::check_copies() {
    Repeats repeats(options_.now);
    for (const Pending& pending : pending_) {
        if (const auto warning = repeats.take(pending.command, pending.line)) {
            warnings.push_back({pending.line, *warning});
        }
    }
}

void Composer::check_length(const Pending& pending) {
    cts1::Command command = pending.command;
    command.tssent =
        pending.needs_tssent && !command.tssent ? options_.first_tssent.value_or(options_.now) : command.tssent;
    if (const auto remark = cts1::length_remark(render(command, dialect_).size())) {
        (remark->fatal ? faults : warnings).push_back({pending.line, remark->message});
    }
}

void Composer::finish(Buffer& out, const std::function<void()>& written) {
    const Bytes key =
        dialect_ == cts1::Dialect::specification && !pending_.empty() && faults.empty() ? options_.key() : Bytes{};
    assign_tssents();
    if (has_copies_ && faults.empty() && dialect_ == cts1::Dialect::flight) {
        check_copies();
    }
    for (const Pending& pending : pending_) {
        if (dialect_ == cts1::Dialect::flight) {
            check_length(pending);
        } else if (pending.signature && key.empty() && faults.empty()) {
            faults.push_back(
                {pending.line, "the command is signed, and building it again needs the key; give --key-file"});
        }
    }
    std::stable_sort(faults.begin(), faults.end(), [](const Note& a, const Note& b) { return a.line < b.line; });
    if (!faults.empty()) {
        return;
    }
    std::size_t done = 0;
    for (const Pending& pending : pending_) {
        out.append(packed_.view().substr(done, pending.packed_before - done));
        done = pending.packed_before;
        render(pending.command, dialect_, key, out);
        out.push_back('\n');
        written();
    }
    for (constexpr std::size_t piece = 1U << 16U; done < packed_.size(); done += piece) {
        out.append(packed_.view().substr(done, piece));
        written();
    }
}

}  // namespace groundpipe::pass
