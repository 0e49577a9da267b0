#include "cli/layer_flags.hpp"
#include "cli/run/frame.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using cli::FrameInput;
    cli::Tool tool("tc-frame",
                   R"(Put messages into frames, or with --decode take them out.

Usage: tc-frame [OPTIONS] [FILE...])",
                   R"(  tc-build hello_world | tc-frame
  tc-frame --as ax25,kiss --from N0CALL --to SAT-1 pass.built
  tc-frame --as csp,ax100 --trailer hmac --hmac-key-file HMAC_KEY pass.built
  tc-frame --type upload --id 244 --file patch.bin
  tc-frame --decode --as ax25,hdlc --g3ruh --input bits --format json recording.bits)");
    cli::LayerFlags layers;
    cli::FrameArguments arguments{.flags = &layers};
    tool.operands(arguments.files);
    tool.settings({cli::Setting::mission, cli::Setting::dict, cli::Setting::state_dir});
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
    tool.text("--target", "NAME", arguments.target, "The target whose definitions the layer cosmos uses");
    layers.declare(tool,
                   "The layers, innermost first, with commas (the mission's; space-server for the built-in ones)");
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_frame(arguments, settings); });
}
