#include "cli/run/decode.hpp"

#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "cli/definitions.hpp"
#include "cli/log.hpp"
#include "cli/relay.hpp"
#include "cli/streams.hpp"
#include "link/port.hpp"
#include "pass/records/views.hpp"

namespace groundpipe::cli {
namespace {

// A port that only the environment or the configuration names must not take the place of a pipe.
bool reads_port(const DecodeArguments& arguments, const Settings& settings) {
    const Settings::Value* port = settings.find(Setting::port);
    const bool by_flag = port != nullptr && port->origin.starts_with("--");
    if ((by_flag || arguments.listen) && !arguments.files.empty()) {
        throw UsageError("give either files or --port");
    }
    return by_flag || arguments.listen ||
           (port != nullptr && arguments.files.empty() && ::isatty(STDIN_FILENO) != 0);
}

void load_definitions(const DecodeArguments& arguments, const Settings& settings,
                      dictionary::Dictionary& dictionary) {
    const Mission mission = arguments.interpreter.mission.value_or(Mission::cts1);
    if (is_floripasat(mission)) {
        add_commands(mission, dictionary);
    }
    add_telemetry(mission, dictionary);
    add_user_definitions(settings, dictionary);
    if (const std::string& target = arguments.interpreter.target;
        !target.empty() && !dictionary.has_target(target)) {
        // A file that could not be read may be the one that defines it.
        warn_of_failures(dictionary);
        throw UsageError("--target: the definitions have no target {}{}", quote(target),
                         did_you_mean(target, dictionary.targets()));
    }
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
        return pass::make_csv_view(arguments.fields.empty()
                                       ? with_fields(pass::record_keys(arguments.interpreter.types, false))
                                       : arguments.fields,
                                   out);
    }
    if (arguments.format == OutputFormat::text) {
        return pass::make_text_view(arguments.fields, colour_wanted());
    }
    return arguments.fields.empty() ? nullptr : pass::make_json_view(arguments.fields);
}

Exit read_files(const DecodeArguments& arguments, pass::Interpreter& interpreter, Output& output) {
    Exit code = Exit::done;
    for (const std::string& path : or_standard_input(arguments.files)) {
        File file;
        try {
            file = File::open_input(path);
        } catch (const UsageError& fault) {
            error(fault.what());
            code = fault.code();
            continue;
        }
        interpreter.set_file(file.name());
        const auto reader = capture::make_reader(arguments.input, interpreter.listener());
        const bool whole =
            pump(file, [&](std::string_view bytes) { reader->feed(as_bytes(bytes)); }, [&] { output.flush(); });
        reader->finish();
        if (!whole) {
            error(fmt::format("stopped by a signal before the end of {}", file.name()));
            return Exit::incomplete;
        }
    }
    return code;
}

Exit read_port(const DecodeArguments& arguments, const Settings& settings, pass::Interpreter& interpreter,
               Output& output, const Relay& relay) {
    const auto port = link::open_port({settings.port(), settings.baud(), 0, true});
    interpreter.set_file(port->name());
    const auto reader = capture::make_reader(arguments.input, interpreter.listener());
    const Millis deadline = arguments.listen ? steady_clock() + *arguments.listen : INT64_MAX;
    Exit code = Exit::done;
    try {
        for (std::optional<ByteView> bytes;
             !stop_requested() && !relay.broken() && steady_clock() < deadline && (bytes = port->read());) {
            const bool one_packet =
                port->kind() == link::Port::Kind::datagram && !bytes->empty() &&
                (arguments.input == capture::Format::raw ||
                 (arguments.input == capture::Format::automatic && cts1::has_downlink_header(*bytes)));
            one_packet ? interpreter.listener().packet(*bytes, {}) : reader->feed(*bytes);
            output.flush();
            pollfd watch{port->fd(), POLLIN, 0};
            ::poll(&watch, 1, 50);
        }
    } catch (const IoError& fault) {
        error(fault.what());
        code = fault.code();
    }
    reader->finish();
    return code;
}

void print_stats(const pass::Interpreter& interpreter) {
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
}

}  // namespace

Exit run_decode(DecodeArguments arguments, const Settings& settings) {
    arguments.interpreter.mission = named_mission(settings);
    dictionary::Dictionary dictionary(ruby_timeout());
    load_definitions(arguments, settings, dictionary);
    std::optional<Relay> relay;
    if (reads_port(arguments, settings)) {
        relay.emplace(settings.state_dir());
    }
    Output output = relay ? Output([&](std::string_view bytes) { relay->write(bytes); }) : Output();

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

    catch_stop_signals();
    const Exit code = relay ? read_port(arguments, settings, interpreter, output, *relay)
                            : read_files(arguments, interpreter, output);
    interpreter.finish();
    output.flush();
    if (relay) {
        relay->finish();
    }
    if (arguments.stats) {
        print_stats(interpreter);
    }
    const bool damaged = interpreter.counts()[static_cast<std::size_t>(pass::RecordType::error)] > 0;
    return code == Exit::done && arguments.strict && damaged ? Exit::refused : code;
}

}  // namespace groundpipe::cli
