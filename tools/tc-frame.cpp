#include <map>

#include "base/text.hpp"
#include "cli/run/frame.hpp"
#include "cli/tool.hpp"

namespace {

using namespace groundpipe;
using cli::LayerName;

const cli::Choices<LayerName> layer_names{{"space-server", LayerName::space_server},
                                          {"csp", LayerName::csp},
                                          {"kiss", LayerName::kiss},
                                          {"ax100", LayerName::ax100},
                                          {"ngham", LayerName::ngham},
                                          {"gateway", LayerName::gateway}};

void add_space_server(cli::Tool& tool, cli::FrameArguments& arguments) {
    space_server::Header& header = arguments.space_server.header;
    tool.option(
        "--type", "TYPE", "passthrough (default), script, measure, shell, upload, kill, interactive, or 100 to 108",
        [&](const std::string& value) {
            const cli::Choices<std::uint8_t> names{{"passthrough", 100}, {"script", 101}, {"measure", 102},
                                                   {"shell", 103},       {"upload", 104}, {"kill", 107},
                                                   {"interactive", 108}};
            header.type = all_digits(value) ? static_cast<std::uint8_t>(cli::parse_number(
                                                  value, space_server::passthrough, space_server::last_type))
                                            : cli::choose(value, names);
        });
    tool.choice<bool>("--source", header.from_serial, {{"serial", true}, {"network", false}},
                      "The source bit (serial)");
    tool.number<std::uint32_t>("--dest-port", header.dest_port, 0, UINT32_MAX,
                               "The port that passthrough data goes to (0)");
    tool.number<std::uint8_t>("--id", arguments.first_id, 0, 254,
                              "The first TEL_ID; 244 to 254 are resumable and do not count");
    tool.choice<std::endian>("--byte-order", header.order,
                             {{"big", std::endian::big}, {"little", std::endian::little}},
                             "Of the header's numbers (big)");
    tool.number<std::size_t>("--max-payload", arguments.space_server.max_payload, 1,
                             space_server::max_fragments * space_server::data_size, "Refuse longer payloads");
    tool.number<std::uint8_t>("--clear", arguments.clear, space_server::first_resumable_id, 254,
                              "Write the packet that clears a resumable transfer");
}

void add_csp(cli::Tool& tool, cli::FrameArguments& arguments) {
    csp::Options& csp = arguments.csp;
    tool.number("--priority", csp.header.priority, 0U, 3U, "Priority (2)");
    tool.number("--src", csp.header.src, 0U, 31U, "Source address (10)");
    tool.number("--dst", csp.header.dst, 0U, 31U, "Destination address (1)");
    tool.number("--dport", csp.header.dport, 0U, 63U, "Destination port (7)");
    tool.number("--sport", csp.header.sport, 0U, 63U, "Source port (16)");
    tool.number("--flags", csp.header.flags, 0U, 255U, "Header flags (0)");
    tool.list("--trailer", "none|crc|hmac", "What follows the data (none); hmac,crc for both",
              [&](const std::string& value) {
                  const std::size_t choice = index_of(value, {"none", "crc", "hmac"});
                  csp.crc = choice == 1 || (csp.crc && choice != 0);
                  csp.hmac = choice == 2 || (csp.hmac && choice != 0);
              });
    tool.choice<csp::Coverage>("--trailer-covers", csp.coverage,
                               {{"packet", csp::Coverage::packet}, {"data", csp::Coverage::data}},
                               "Header and data, as the radio has it (default), or the data alone, as libcsp");
    tool.text("--hmac-key-file", "FILE", arguments.hmac_key_file, "The file that holds the HMAC key, in hex");
}

void add_ax100(cli::Tool& tool, cli::FrameArguments& arguments) {
    tool.number<std::size_t>("--preamble", arguments.ax100.preamble, 0, 4096,
                             "Bytes of AA before the sync word (32)");
    tool.number<std::size_t>("--tail", arguments.ax100.tail, 0, 4096, "Bytes of AA after the frame (1)");
    tool.flag("--no-rs", arguments.ax100.reed_solomon, "No Reed-Solomon parity", false);
    tool.flag("--no-randomize", arguments.ax100.randomize, "No randomiser", false);
    tool.flag("--golay-flags", arguments.ax100.golay_flags,
              "State those two in the Golay word, for the older U482C");
}

void add_ngham(cli::Tool& tool, cli::FrameArguments& arguments) {
    tool.flag("--crc-only", arguments.ngham.crc_only,
              "Accept a good CRC under bad parity (the default for FloripaSat)");
    tool.number("--ngham-flags", arguments.ngham.flags, 0U, 7U, "The header's flag bits (0)");
    tool.flag("--four-level", arguments.ngham.four_level, "The preamble and sync word of four-level modulation");
}

}  // namespace

int main(int argc, char** argv) {
    using cli::FrameInput;
    cli::Tool tool("tc-frame",
                   R"(Put messages into frames, or with --decode take them out.

Usage: tc-frame [OPTIONS] [FILE...])",
                   R"(  tc-build hello_world | tc-frame
  tc-frame --as csp,ax100 --trailer hmac --hmac-key-file HMAC_KEY pass.built
  tc-frame --type upload --id 244 --file patch.bin
  tc-frame --decode --as ax100 --input bits --format json recording.bits)");
    cli::FrameArguments arguments;
    tool.operands(arguments.files);
    tool.settings({cli::Setting::mission, cli::Setting::state_dir});
    tool.list("--as", "LAYER[,LAYER...]",
              "Innermost first: space-server (default), csp, kiss, ax100, ngham, gateway",
              [&](const std::string& name) { arguments.layers.push_back(choose(name, layer_names)); });
    tool.flag("--decode", arguments.decode, "Undo the layers and print the payloads");
    tool.flag("--raw", arguments.raw, "Write bytes instead of lines");
    tool.choice<FrameInput>("--input", arguments.input,
                            {{"lines", FrameInput::lines},
                             {"raw", FrameInput::raw},
                             {"bits", FrameInput::bits},
                             {"packed-bits", FrameInput::packed_bits}},
                            "In all but lines, decoding searches for frames");
    tool.choice<bool>("--format", arguments.json, {{"lines", false}, {"json", true}},
                      "With json, decoding shows the header fields too");
    tool.text("--file", "FILE", arguments.file, "Frame this file's bytes as one payload");

    const std::map<LayerName, void (*)(cli::Tool&, cli::FrameArguments&)> layer_options{
        {LayerName::space_server, add_space_server},
        {LayerName::csp, add_csp},
        {LayerName::ax100, add_ax100},
        {LayerName::ngham, add_ngham}};
    for (const auto& [name, layer] : layer_names) {
        if (layer_options.contains(layer)) {
            tool.group(fmt::format("Layer {}", name), [&arguments, used = layer] { return arguments.uses(used); });
            layer_options.at(layer)(tool, arguments);
        }
    }
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_frame(arguments, settings); });
}
