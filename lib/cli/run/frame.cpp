#include "cli/run/frame.hpp"

#include "base/hex.hpp"
#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "cli/keys.hpp"
#include "cli/layer_flags.hpp"
#include "cli/log.hpp"
#include "cli/mission.hpp"
#include "cli/streams.hpp"
#include "cts1/parse.hpp"
#include "framing/bits.hpp"
#include "framing/field_json.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "framing/stack.hpp"
#include "pass/plan/plan.hpp"

namespace groundpipe::cli {
namespace {

// Frames are held until the input has been quiet this long, so that a bad line in a plan stops all of it.
constexpr Millis plan_patience = 50;

std::unique_ptr<framing::Layer> make_layer(LayerName name, const FrameArguments& arguments) {
    switch (name) {
        case LayerName::csp:
            return std::make_unique<csp::Layer>(arguments.csp);
        case LayerName::kiss:
            return std::make_unique<kiss::Layer>();
        case LayerName::ax100:
            return std::make_unique<ax100::Layer>(arguments.ax100);
        case LayerName::ngham:
            return std::make_unique<ngham::Layer>(arguments.ngham);
        case LayerName::gateway:
            return std::make_unique<gateway::Layer>();
        default:
            return std::make_unique<space_server::Layer>(arguments.space_server);
    }
}

// For a program that fills in the layers' options itself.
std::unique_ptr<framing::Layer> make_typed_stack(FrameArguments arguments, const Settings& settings) {
    if (arguments.hmac_key_file && !arguments.csp.hmac &&
        (arguments.csp.coverage == csp::Coverage::packet || !arguments.csp.crc)) {
        throw UsageError("--hmac-key-file needs --trailer hmac");
    }
    if (arguments.hmac_key_file) {
        arguments.csp.hmac_key = read_hex_key(*arguments.hmac_key_file);
    }
    arguments.ngham.crc_only =
        arguments.ngham.crc_only || load_mission(settings).uplink.layering.options_of("ngham").flag("crc-only");
    if (arguments.clear) {
        arguments.space_server.set_clearing();
    } else if (arguments.first_id) {
        arguments.space_server.set_first_id(*arguments.first_id);
    } else {
        arguments.space_server.next_id = layer_context(settings).next_tel_id;
    }
    std::vector<std::unique_ptr<framing::Layer>> layers;
    for (const LayerName name : arguments.stack()) {
        layers.push_back(make_layer(name, arguments));
    }
    return std::make_unique<framing::Stack>(std::move(layers));
}

using Check = std::function<void(ByteView payload)>;

Exit encode(const FrameArguments& arguments, framing::Layer& stack, const Check& check) {
    Output output;
    const auto frame = [&](ByteView payload) {
        check(payload);
        for (const Bytes& bytes : stack.encode(payload)) {
            arguments.raw ? output.buffer().append(as_text(bytes)) : output.line(to_hex(bytes));
        }
        if (output.buffer().size() > pass::max_plan_size) {
            throw InputError("the frames are over the limit of {} bytes", pass::max_plan_size);
        }
    };
    const bool as_text_lines = stack.carries_text();
    const auto frame_line = [&](const Line& line) {
        if (as_text_lines && !is_utf8(line.text)) {
            throw InputError("the line is not UTF-8; save the file with that encoding");
        }
        frame(as_text_lines ? to_bytes(line.text) : cts1::parse_message(line.text));
    };
    if (arguments.clear) {
        frame(Bytes{*arguments.clear});
    }
    for (const std::string& path : arguments.clear ? Paths{} : or_standard_input(arguments.files)) {
        const File file = File::open_input(path);
        if (arguments.input == FrameInput::lines) {
            read_lines(file, frame_line, [&] { output.flush(); }, plan_patience);
            continue;
        }
        // Far above any layer's limit, so that the layer is the one to name it.
        const std::string payload = file.read_all(pass::max_binary_size);
        if (!payload.empty() || arguments.file) {
            frame(as_bytes(payload));
        }
    }
    output.flush();
    return Exit::done;
}

void write_frame(const FrameArguments& arguments, const framing::Frame& frame, Buffer& out) {
    if (!arguments.json) {
        return arguments.raw ? out.append(as_text(frame.payload)) : cts1::write_message(frame.payload, out);
    }
    JsonWriter json(out);
    json.open();
    for (const framing::Field& field : frame.fields) {
        write_field(json, field);
    }
    json.field("length", frame.payload.size()).key("payload").hex(frame.payload).end_line();
}

Exit decode(const FrameArguments& arguments, framing::Layer& stack) {
    Output output;
    Exit code = Exit::done;
    std::string name;
    std::size_t line_number = 0;
    const auto place = [&] { return line_number > 0 ? fmt::format("{}:{}", name, line_number) : name; };
    bool any_found = false;
    const auto accept = [&](const framing::Frame& frame) {
        const framing::Field* corrected = frame.find("corrected");
        if (corrected != nullptr && std::get<std::uint64_t>(corrected->value) > 0) {
            trace(fmt::format("{}: corrected {}", place(),
                              count_of(std::get<std::uint64_t>(corrected->value), "byte")));
        }
        any_found = true;
        write_frame(arguments, frame, output.buffer());
        output.flush_if_full();
    };
    const auto refuse = [&](const std::string& fault) {
        error(fmt::format("{}: {}", place(), fault));
        code = Exit::refused;
    };
    const auto report = [&](const framing::Damage& damage) {
        const std::string fault =
            line_number > 0 ? damage.cause : fmt::format("{} (at byte {})", damage.cause, damage.offset);
        if (damage.is_noise) {
            warn(fmt::format("{}: {}", place(), fault));
        } else {
            refuse(fault);
        }
    };
    const framing::Sink sink{accept, refuse, report};
    bool any_input = false;
    Bytes bytes;
    const auto take_line = [&](const Line& line) {
        line_number = line.number;
        if (const auto fault = line.too_long ? line_too_long() : try_parse_hex(strip_comment(line.text), bytes)) {
            sink.refuse(*fault);
        } else if (!bytes.empty()) {
            stack.decode(bytes, sink);
        }
    };
    for (const std::string& path : or_standard_input(arguments.files)) {
        const File file = File::open_input(path);
        name = file.name();
        LineSplitter lines(take_line);
        const auto take_bytes = [&](std::string_view piece) {
            any_input = true;
            if (arguments.input == FrameInput::bits) {
                const std::size_t count = framing::pack_bits(as_bytes(piece), bytes);
                return stack.search_bits(bytes, count, sink);
            }
            arguments.input == FrameInput::lines ? lines.feed(piece)
            : arguments.input == FrameInput::raw ? stack.search(as_bytes(piece), sink)
                                                 : stack.search_bits(as_bytes(piece), 8 * piece.size(), sink);
        };
        try {
            pump(file, take_bytes, [&] { output.flush(); });
        } catch (const InputError& fault) {
            sink.refuse(fault.what());
        }
        lines.finish();
        line_number = 0;
    }
    stack.finish(sink);
    output.flush();
    if (any_input && !any_found && code == Exit::done && arguments.input != FrameInput::lines) {
        warn(fmt::format("{}: no frame was found; check --as, its options and --input", name));
    }
    return code;
}

// Either is more often a slip in the file than what is meant.
void warn_of_missing_layers(const missions::Mission& mission) {
    const framing::Layering& uplink = mission.uplink.layering;
    if (!mission.uplink.is_known && uplink.layers.empty()) {
        warn(fmt::format("{} gives no layers under [uplink], so none is added; say layers = [] if that is meant",
                         mission.name));
        return;
    }
    for (const auto& [layer, options] : uplink.options) {
        if (mission.uplink.is_known && !uplink.uses(layer) && !mission.downlink.layering.uses(layer)) {
            warn(fmt::format("{} has options for {}, which is not among its layers", mission.name, layer));
        }
    }
}

Exit run(FrameArguments arguments, framing::Layer& stack, const Check& check) {
    if (arguments.file) {
        if (!arguments.files.empty() || arguments.clear) {
            throw UsageError("--file takes the place of other input");
        }
        arguments.files = {*arguments.file};
        arguments.input = arguments.input == FrameInput::lines ? FrameInput::raw : arguments.input;
    }
    if (arguments.decode ? arguments.json && arguments.raw : arguments.json || arguments.input > FrameInput::raw) {
        throw UsageError("--format json and --input bits or packed-bits need --decode, and JSON cannot be --raw");
    }
    return arguments.decode ? decode(arguments, stack) : encode(arguments, stack, check);
}

}  // namespace

Exit run_frame(FrameArguments arguments, const Settings& settings) {
    if (arguments.flags == nullptr) {
        return run(arguments, *make_typed_stack(arguments, settings), [](ByteView) {});
    }
    missions::Mission mission = load_mission(settings, arguments.target.value_or(""));
    // To undo the mission's own uplink is the satellite's part.
    const bool as_satellite = arguments.decode && mission.uplink.is_known && !arguments.flags->names_layers();
    const missions::Direction uplink = arguments.flags->over(mission.uplink);
    uplink.check();
    const framing::Layering& layering = uplink.layering;
    arguments.flags->check_use({&layering});
    if (!arguments.decode && !arguments.flags->names_layers()) {
        warn_of_missing_layers(mission);
    }
    layering.options_of("space-server").read("clear", [&](const std::string& id) {
        arguments.clear = static_cast<std::uint8_t>(parse_number(id, space_server::first_resumable_id, 254));
    });
    if (arguments.target) {
        mission.target = {*arguments.target, "--target"};
    }
    dictionary::Dictionary dictionary(ruby_timeout());
    if (layering.uses("cosmos") || layering.layers.empty()) {
        load_definitions(mission, settings, Needs::both, dictionary);
    }
    missions::Satellite satellite(std::move(mission), dictionary, layer_context(settings));
    framing::Context context = satellite.context(as_satellite ? framing::Side::satellite : framing::Side::ground);
    if (arguments.target) {
        context.commands = [&] { return satellite.packets().commands(); };
    }
    const std::unique_ptr<framing::Stack> stack = layering.make(context);
    if (arguments.decode && !as_satellite) {
        stack->check_reading();
    }
    const bool has_route = !arguments.flags->names_layers();
    return run(arguments, *stack, [&](ByteView payload) {
        if (has_route) {
            satellite.check_route(payload);
        }
    });
}

}  // namespace groundpipe::cli
