#include "cli/input_formats.hpp"
#include "cli/layer_flags.hpp"
#include "cli/mission.hpp"
#include "cli/run/decode.hpp"
#include "cli/tool.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    using capture::Format;
    using cli::OutputFormat;
    using cli::Setting;
    using cts1::CrcPolicy;
    using dictionary::Form;
    cli::Tool tool("tlm-decode",
                   R"(Decode downlinked packets into records, one a line.

Usage: tlm-decode [OPTIONS] [FILE...]
       tlm-decode [OPTIONS] --port PORT)",
                   R"(  tlm-decode --format text downlink.kiss
  tlm-decode --type beacon --fields time,eps_battery_voltage_mV --format csv satnogs.csv
  tlm-decode --dict config/targets --target EPS packets.hex
  tlm-decode --as ax25,hdlc --g3ruh --input packed-bits recording.bin)");
    cli::DecodeArguments arguments;
    pass::InterpreterOptions& interpreter = arguments.interpreter;
    pass::RecordTypes chosen;
    tool.operands(arguments.files);
    tool.settings({Setting::mission, Setting::dict, Setting::state_dir});
    tool.settings(cli::port_settings);
    tool.choice<Format>("--input", arguments.input, cli::input_formats(), "The input's format (auto)");
    tool.choice<OutputFormat>(
        "--format", arguments.format,
        {{"json", OutputFormat::json}, {"text", OutputFormat::text}, {"csv", OutputFormat::csv}},
        "The output's format (json)");
    tool.list("--type", "T[,T...]", "Only records of these types", [&](const std::string& name) {
        interpreter.types = chosen.set(index_of(name, pass::record_type_names));
    });
    tool.list("--fields", "A[,B...]", "Only these keys and fields",
              [&](const std::string& name) { arguments.fields.push_back(name); });
    tool.choice<Form>("--values", interpreter.form,
                      {{"converted", Form::converted}, {"raw", Form::raw}, {"formatted", Form::with_units}},
                      "After conversions and states (default), before them, or as text with units");
    tool.choice<CrcPolicy>(
        "--crc", interpreter.crc,
        {{"auto", CrcPolicy::automatic}, {"require", CrcPolicy::require}, {"none", CrcPolicy::none}},
        "Whether packets end in a CRC (auto)");
    tool.text("--target", "NAME", interpreter.target,
              "This target's definitions describe each packet from its first byte");
    tool.flag("--commands", interpreter.commands, "Read the packets as built commands only");
    tool.flag("--packets", interpreter.reassemble, "A record a packet, with no reassembly", false);
    tool.flag("--unique", arguments.unique, "Leave out a packet that another station or file already gave");
    tool.flag("--stats", arguments.stats, "Count the packets by type, on standard error");
    tool.flag("--strict", arguments.strict, "Exit 1 after any error record");
    tool.duration("--listen", arguments.listen, "Read the port for this long");
    cli::LayerFlags layers;
    arguments.layers = &layers;
    layers.declare(tool, "The layers to take off, innermost first, with commas (the mission's, or else worked out)",
                   {"type", "clear"});
    return tool.run(argc, argv,
                    [&](const cli::Settings& settings) { return cli::run_decode(arguments, settings); });
}
