#include "cli/run/frame.hpp"

#include "base/hex.hpp"
#include "base/json_writer.hpp"
#include "base/text.hpp"
#include "cli/definitions.hpp"
#include "cli/keys.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"
#include "cts1/parse.hpp"
#include "framing/bits.hpp"
#include "framing/gateway.hpp"
#include "framing/kiss.hpp"
#include "framing/stack.hpp"
#include "pass/plan/counters.hpp"
#include "pass/plan/plan.hpp"

namespace groundpipe::cli {
namespace {

// Frames are held until the input has been quiet this long, so that a bad line in a plan stops all of it.
constexpr Millis plan_patience = 50;

void choose_ids(FrameArguments& arguments, const Settings& settings) {
    space_server::Options& options = arguments.space_server;
    if (arguments.clear) {
        options.header.type = space_server::upload;
        options.header.id = space_server::clear_id;
    } else if (arguments.first_id >= space_server::first_resumable_id) {
        options.header.id = *arguments.first_id;
    } else if (arguments.first_id) {
        options.next_id = [id = unsigned{*arguments.first_id}]() mutable {
            return static_cast<std::uint8_t>(id++ % space_server::first_resumable_id);
        };
    } else {
        options.next_id = [&settings] { return pass::next_tel_id(settings.state_dir()); };
    }
}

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

Exit encode(const FrameArguments& arguments, framing::Layer& stack) {
    Output output;
    const auto frame = [&](ByteView payload) {
        for (const Bytes& bytes : stack.encode(payload)) {
            arguments.raw ? output.buffer().append(as_text(bytes)) : output.line(to_hex(bytes));
        }
        if (output.buffer().size() > pass::max_plan_size) {
            throw InputError("the frames are over the limit of {} bytes", pass::max_plan_size);
        }
    };
    const bool as_text_lines =
        arguments.layers[0] == LayerName::space_server && arguments.space_server.header.carries_text();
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
        std::visit([&](const auto& value) { json.escaped_key(field.name).value(value); }, field.value);
    }
    json.field("length", frame.payload.size()).key("payload").hex(frame.payload).end_line();
}

Exit decode(const FrameArguments& arguments, framing::Layer& stack) {
    Output output;
    Exit code = Exit::done;
    std::string name;
    std::size_t line_number = 0;
    const auto place = [&] { return line_number > 0 ? fmt::format("{}:{}", name, line_number) : name; };
    const framing::Sink sink{[&](const framing::Frame& frame) {
                                 for (const framing::Field& field : frame.fields) {
                                     if (field.name == "corrected" && std::get<std::uint64_t>(field.value) > 0) {
                                         trace(fmt::format("{}: corrected {}", place(),
                                                           count_of(std::get<std::uint64_t>(field.value), "byte")));
                                     }
                                 }
                                 write_frame(arguments, frame, output.buffer());
                                 output.flush_if_full();
                             },
                             [&](const std::string& fault) {
                                 error(fmt::format("{}: {}", place(), fault));
                                 code = Exit::refused;
                             }};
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
    return code;
}

}  // namespace

Exit run_frame(FrameArguments arguments, const Settings& settings) {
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
    if (arguments.hmac_key_file && !arguments.csp.hmac &&
        (arguments.csp.coverage == csp::Coverage::packet || !arguments.csp.crc)) {
        throw UsageError("--hmac-key-file needs --trailer hmac");
    }
    if (arguments.hmac_key_file) {
        arguments.csp.hmac_key = read_hex_key(*arguments.hmac_key_file);
    }
    arguments.ngham.crc_only =
        arguments.ngham.crc_only || is_floripasat(named_mission(settings).value_or(Mission::cts1));
    choose_ids(arguments, settings);
    arguments.layers = arguments.stack();
    std::vector<std::unique_ptr<framing::Layer>> layers;
    layers.reserve(arguments.layers.size());
    for (const LayerName name : arguments.layers) {
        layers.push_back(make_layer(name, arguments));
    }
    framing::Stack stack(std::move(layers));
    return arguments.decode ? decode(arguments, stack) : encode(arguments, stack);
}

}  // namespace groundpipe::cli
