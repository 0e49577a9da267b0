#include "cli/run/build.hpp"

#include <unistd.h>

#include <algorithm>
#include <unordered_set>

#include "base/digest.hpp"
#include "base/hex.hpp"
#include "base/text.hpp"
#include "cli/keys.hpp"
#include "cli/log.hpp"
#include "cli/mission.hpp"
#include "cli/streams.hpp"
#include "dictionary/describe.hpp"
#include "pass/plan/consent.hpp"
#include "pass/plan/counters.hpp"

namespace groundpipe::cli {
namespace {

void check_usage(const BuildArguments& arguments, const Settings& settings) {
    const bool flight = arguments.composer.mission == Mission::cts1_flight;
    if ((arguments.words.empty() ? 0 : 1) + (arguments.plan ? 1 : 0) + (arguments.upload ? 1 : 0) > 1) {
        throw UsageError("give one of a command, --plan and --upload");
    }
    if (arguments.upload.has_value() != arguments.to.has_value()) {
        throw UsageError("--upload FILE and --to PATH go together");
    }
    if (!flight && (arguments.guard || arguments.upload || arguments.composer.checksum)) {
        throw UsageError("--guard, --checksum and --upload need --mission cts1-flight");
    }
    if (flight && settings.is_from_flag(Setting::key_file)) {
        warn("cts1-flight commands are not signed, so --key-file is not used; see tc-frame --trailer hmac");
    }
}

Exit show_commands(const BuildArguments& arguments, dictionary::Dictionary& dictionary) {
    std::vector<std::string> words = arguments.words;
    const std::string named = arguments.describe.value_or("");
    for (const std::string_view word : split(named, ' ')) {
        if (!word.empty()) {
            words.emplace(words.end() - std::ssize(arguments.words), word);
        }
    }
    if (arguments.list ? words.size() > 1 : words.empty() || words.size() > 2) {
        throw UsageError("write --list [TARGET], or --describe [TARGET] COMMAND");
    }
    if (dictionary.targets().empty() && dictionary.failures().empty()) {
        throw UsageError(
            "mission cts1 takes any command and has no list; give --mission cts1-flight, or --dict PATH");
    }
    std::vector<std::string> lines;
    if (!arguments.list) {
        lines = describe(dictionary.command(words.size() == 2 ? words[0] : "", words.back()));
    } else if (!words.empty() && !dictionary.has_target(words[0])) {
        throw InputError("no target {}{}", quote(words[0]), did_you_mean(words[0], dictionary.targets()));
    } else {
        for (const dictionary::Packet* command :
             dictionary.packets(dictionary::Kind::command, words.empty() ? "" : words[0])) {
            if (!command->hidden) {
                lines.push_back(summarise(*command));
            }
        }
    }
    Output output;
    for (const std::string& line : lines) {
        output.line(printable(line));
    }
    output.flush();
    if (!arguments.list) {
        return Exit::done;
    }
    const std::vector<std::string> failures = dictionary.failures();
    std::for_each(failures.begin(), failures.end(), error);
    return failures.empty() ? Exit::done : Exit::usage;
}

std::string supply(std::string_view name, const Settings& settings, std::optional<Bytes>& key) {
    const auto value = settings.text(name == "key" ? Setting::key_file : Setting::callsign);
    if (name == "key" && value) {
        return std::string(as_text(key ? *key : key.emplace(read_key(*value))));
    }
    if (name != "callsign" || !value) {
        throw UsageError("this command needs {}",
                         name == "key" ? "its key; give --key-file" : "a callsign; give --callsign");
    }
    if (value->empty() || !std::all_of(value->begin(), value->end(), [](char c) { return c > ' ' && c < 0x7f; })) {
        throw InputError("{} is not a callsign", quote(*value));
    }
    return *value;
}

// Once it is built, a command may look just like that of its target's twin.
void check_route(const dictionary::Packet& command, const std::vector<std::string>& targets, bool is_chosen,
                 dictionary::Remarks& remarks) {
    if (std::ranges::any_of(targets, [&](const std::string& each) { return iequals(each, command.target); })) {
        return;
    }
    const std::string text =
        fmt::format("the interface does not carry the commands of {}; see --interface", command.target);
    if (is_chosen) {
        throw InputError("{}", text);
    }
    remarks.warnings.push_back(text);
}

Bytes signing_key(const BuildArguments& arguments, const Settings& settings) {
    const auto path = settings.text(Setting::key_file);
    if (arguments.sign && !path) {
        warn("no key, so the command is unsigned; give --key-file, or --no-sign to say that is meant");
    }
    return arguments.sign && path ? read_key(*path) : Bytes{};
}

// Returns the name of the input, for messages.
std::string add_input(const BuildArguments& arguments, pass::Composer& composer) {
    if (arguments.upload) {
        const std::string content = File::open_input(*arguments.upload).read_all(pass::max_binary_size);
        composer.add_upload(as_bytes(content), *arguments.to);
        trace(fmt::format("the hash check should answer {}", to_hex(sha256(as_bytes(content)))));
        return "";
    }
    if (!arguments.words.empty()) {
        composer.add(arguments.words);
        return "";
    }
    if (!arguments.plan && ::isatty(STDIN_FILENO) != 0) {
        return arguments.guard
                   ? ""
                   : throw UsageError(
                         "no command; give one, or a plan with --plan FILE or on standard input (see --help)");
    }
    const File file = File::open_input(arguments.plan.value_or("-"));
    bool empty = true;
    pass::PlanReader reader(
        file.name(), {[&](const pass::PlanRow& row) {
                          empty = false;
                          composer.add(row);
                      },
                      [&](std::size_t line, const std::string& text) { composer.faults.push_back({line, text}); },
                      [&](std::size_t line, const std::string& text) { composer.warnings.push_back({line, text}); },
                      [&](std::string_view text) { return composer.is_defined(text); }});
    pump(file, [&](std::string_view bytes) { reader.feed(bytes); }, [] {});
    reader.finish();
    if (empty && arguments.plan && composer.faults.empty()) {
        warn(file.name() + " holds no commands");
    }
    return file.name();
}

// Each message once, although a row of a planning sheet gives it for every copy.
std::vector<std::string> placed(const std::vector<pass::Composer::Note>& notes, const std::string& input) {
    std::vector<std::string> messages;
    std::unordered_set<std::string> seen;
    for (const pass::Composer::Note& note : notes) {
        std::string text = note.line == 0 ? note.message : fmt::format("{}:{}: {}", input, note.line, note.message);
        if (seen.insert(text).second) {
            messages.push_back(std::move(text));
        }
    }
    return messages;
}

}  // namespace

Exit run_build(BuildArguments arguments, const Settings& settings) {
    pass::ComposerOptions& options = arguments.composer;
    const missions::Mission mission = load_mission(settings);
    options.mission_named = settings.find(Setting::mission) != nullptr;
    options.mission = mission.code.value_or(Mission::cts1);
    options.packed_only = !mission.code;
    options.now = wall_clock();
    dictionary::Dictionary dictionary(ruby_timeout());
    load_definitions(mission, settings, Needs::commands, dictionary);
    if (options.packed_only && dictionary.targets().empty()) {
        warn_of_failures(dictionary);
        throw UsageError("the mission {} has no definitions; see groundpipe-mission(5)", mission.name);
    }
    if (arguments.list || arguments.describe) {
        return show_commands(arguments, dictionary);
    }
    check_usage(arguments, settings);
    // Otherwise a command meant for those definitions would be built as CTS1 text.
    if (!settings.list(Setting::dict).empty() && dictionary.targets().empty()) {
        warn_of_failures(dictionary);
        throw UsageError("no definitions were found in {}", join(settings.list(Setting::dict), ", "));
    }

    std::optional<Bytes> key;
    options.build.supply = [&](std::string_view name) { return supply(name, settings, key); };
    if (mission.uplink.targets) {
        options.build.admit = [&](const dictionary::Packet& command, dictionary::Remarks& remarks) {
            check_route(command, *mission.uplink.targets, settings.find(Setting::interface) != nullptr, remarks);
        };
    }
    options.key = [&] { return signing_key(arguments, settings); };
    options.reserve_tssents = [&](std::uint64_t count) {
        return pass::reserve_tssents(settings.state_dir(), count, wall_clock(), pass::boot_id());
    };
    pass::Consent consent(arguments.allowed, dictionary, mission.code);
    options.consent = &consent;
    pass::Composer composer(dictionary, options);
    if (arguments.guard) {
        composer.add_guard();
    }
    const std::string input = add_input(arguments, composer);

    Output output;
    composer.finish(output.buffer(), [&] { output.flush_if_full(); });
    warn_of_failures(dictionary);
    for (const std::string& text : consent.unused(!composer.faults.empty())) {
        warn(text);
    }
    for (const std::string& text : placed(composer.warnings, input)) {
        warn(text);
    }
    for (const std::string& text : placed(composer.faults, input)) {
        error(text);
    }
    output.flush();
    return composer.faults.empty() ? Exit::done : Exit::refused;
}

}  // namespace groundpipe::cli
