#include "cli/run/decode.hpp"

#include <unistd.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "cli/layer_flags.hpp"
#include "cli/log.hpp"
#include "cli/mission.hpp"
#include "cli/relay.hpp"
#include "cli/run/decode_input.hpp"
#include "cli/streams.hpp"
#include "pass/records/copies.hpp"
#include "pass/records/views.hpp"

namespace groundpipe::cli {
namespace {

// A port that only the environment or the configuration names must not take the place of a pipe.
bool reads_port(const DecodeArguments& arguments, const Settings& settings) {
    const Settings::Value* port = settings.find(Setting::port);
    const bool by_flag = settings.is_from_flag(Setting::port);
    if ((by_flag || arguments.listen) && !arguments.files.empty()) {
        throw UsageError("give either files or --port");
    }
    return by_flag || arguments.listen ||
           (port != nullptr && arguments.files.empty() && ::isatty(STDIN_FILENO) != 0);
}

missions::Direction choose_downlink(const DecodeArguments& arguments, const missions::Mission& mission) {
    missions::Direction downlink = mission.downlink;
    // Built commands and space packets are in none of the link's layers.
    if (arguments.interpreter.commands || arguments.input == capture::Format::ccsds) {
        downlink.layering.layers.clear();
        downlink.is_known = false;
        downlink.refusal.clear();
    }
    if (arguments.layers != nullptr) {
        downlink = arguments.layers->over(downlink);
        arguments.layers->check_use({&downlink.layering});
    }
    return downlink;
}

std::unique_ptr<pass::View> make_view(const DecodeArguments& arguments, const pass::Interpreter& interpreter,
                                      Buffer& out) {
    const auto with_fields = [&](std::vector<std::string> keys) {
        const std::vector<std::string> fields = interpreter.field_names();
        keys.insert(keys.end(), fields.begin(), fields.end());
        return keys;
    };
    const std::vector<std::string> known = arguments.fields.empty()
                                               ? std::vector<std::string>{}
                                               : with_fields(pass::record_keys(pass::RecordTypes().set(), true));
    for (const std::string& name : arguments.fields) {
        std::string_view bare = name;
        static_cast<void>(consume(bare, "fields.") || consume(bare, "limits."));
        if (std::none_of(known.begin(), known.end(),
                         [&](const std::string& each) { return iequals(each, bare); })) {
            throw UsageError("--fields: no record of the chosen types has {}{}", quote(name),
                             did_you_mean(bare, {known.begin(), known.end()}));
        }
    }
    if (arguments.format == OutputFormat::csv) {
        return arguments.fields.empty() ? pass::make_csv_view(pass::record_keys(arguments.interpreter.types, false),
                                                              interpreter.field_names(), out)
                                        : pass::make_csv_view(arguments.fields, out);
    }
    if (arguments.format == OutputFormat::text) {
        return pass::make_text_view(arguments.fields, colour_wanted());
    }
    return arguments.fields.empty() ? nullptr : pass::make_json_view(arguments.fields);
}

// Those bytes may be whole packets.
bool hides_extra(const DecodeArguments& arguments) {
    if (arguments.fields.empty()) {
        return arguments.format == OutputFormat::csv;
    }
    return std::ranges::find(arguments.fields, "extra") == arguments.fields.end();
}

void warn_of_refused(std::vector<const dictionary::Packet*> packets) {
    std::erase_if(packets, [](const dictionary::Packet* each) { return each->refusal.empty(); });
    if (!packets.empty()) {
        warn(fmt::format("a packet that has no known IDs may be {}, which cannot be decoded: {}", names_of(packets),
                         packets[0]->refusal));
    }
}

void print_stats(const pass::Interpreter& interpreter, const pass::CopyFinder& copies) {
    const auto& counts = interpreter.counts();
    std::vector<std::string> parts;
    for (std::size_t index = 0; index < counts.size(); ++index) {
        if (counts[index] > 0) {
            parts.push_back(fmt::format("{} {}", counts[index], pass::record_type_names[index]));
        }
    }
    // Asked for, so -q does not silence it.
    error(fmt::format("{}{}{}", count_of(std::accumulate(counts.begin(), counts.end(), std::size_t{0}), "packet"),
                      parts.empty() ? "" : ": ", join(parts, ", ")));
    if (interpreter.incomplete_responses() > 0) {
        error(fmt::format("{} incomplete", count_of(interpreter.incomplete_responses(), "response")));
    }
    if (copies.copies() > 0) {
        error(fmt::format("{} left out", count_of(copies.copies(), "duplicate")));
    }
}

}  // namespace

Exit run_decode(DecodeArguments arguments, const Settings& settings) {
    missions::Mission mission = load_mission(settings, arguments.interpreter.target);
    const missions::Direction downlink = choose_downlink(arguments, mission);
    dictionary::Dictionary dictionary(ruby_timeout());
    load_definitions(mission, settings, Needs::telemetry, dictionary);
    if (!arguments.interpreter.target.empty()) {
        mission.target = {arguments.interpreter.target, "--target"};
    }
    if (mission.target) {
        missions::check_target(*mission.target, dictionary);
        arguments.interpreter.target = mission.target->text;
    }
    arguments.interpreter.description = &mission;
    arguments.interpreter.mission = settings.find(Setting::mission) != nullptr ? mission.code : std::nullopt;
    std::optional<Relay> relay;
    if (reads_port(arguments, settings)) {
        relay.emplace(settings.state_dir());
    }
    Output output = relay ? Output([&](std::string_view bytes) { relay->write(bytes); }) : Output();

    pass::CopyFinder copies;
    if (arguments.unique) {
        arguments.interpreter.is_copy = [&](const cts1::Record& each) { return copies.is_copy(each); };
    }

    // Plain JSON goes straight to the output; any other view is made from it, record by record.
    const bool direct = arguments.format == OutputFormat::json && arguments.fields.empty();
    Buffer record;
    JsonParser parser;
    std::unique_ptr<pass::View> view;
    pass::Interpreter interpreter(dictionary, arguments.interpreter, direct ? output.buffer() : record, [&] {
        if (view) {
            const JsonValue* parsed = parser.parse_object(record.view());
            view->write(
                parsed != nullptr ? *parsed : throw IoError("a record is nested too deeply to show in this format"),
                output.buffer());
            record.clear();
        }
        output.flush_if_full();
    });
    view = make_view(arguments, interpreter, output.buffer());
    if (!arguments.interpreter.target.empty() && !dictionary.failures().empty() &&
        interpreter.field_names().empty()) {
        throw UsageError("{}", dictionary.failures()[0]);
    }
    warn_of_failures(dictionary);

    const ReaderMaker make_reader = [&](bool has_datagrams) {
        return open_downlink(downlink, arguments.input, layer_context(settings), interpreter.finder(),
                             interpreter.listener(), has_datagrams);
    };
    catch_stop_signals();
    const Exit code =
        relay ? read_port(arguments, port_options(settings, mission), interpreter, make_reader, output, *relay)
              : read_files(arguments, interpreter, copies, make_reader, output);
    interpreter.finish();
    output.flush();
    if (relay) {
        relay->finish();
    }
    if (copies.has_forgotten()) {
        warn(fmt::format("--unique remembers {} packets at a time, so some copies may remain",
                         pass::max_remembered_packets));
    }
    if (interpreter.met_packet_without_ids()) {
        warn_of_refused(interpreter.finder().telemetry());
    }
    if (interpreter.overlong_packets() > 0 && hides_extra(arguments)) {
        warn(fmt::format("{} had bytes past the definition, which are not shown; --format json has them as extra",
                         count_of(interpreter.overlong_packets(), "packet")));
    }
    if (arguments.stats) {
        print_stats(interpreter, copies);
    }
    const bool damaged = interpreter.counts()[static_cast<std::size_t>(pass::RecordType::error)] > 0;
    return code == Exit::done && arguments.strict && damaged ? Exit::refused : code;
}

}  // namespace groundpipe::cli
