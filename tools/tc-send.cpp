#include "cli/run/send_options.hpp"

int main(int argc, char** argv) {
    using namespace groundpipe;
    cli::Tool tool("tc-send",
                   R"(Send messages to a port. Whatever the port receives goes to standard output.

Usage: tc-send [OPTIONS] [FILE])",
                   R"(  tc-build hello_world | tc-frame | tc-send --port /dev/ttyUSB0 --listen 2s | tlm-decode
  tc-send --mission cts1-flight --await --until +10m pass.built > downlink.kiss
  tc-send --mission cts1-flight --await --resume pass.built >> downlink.kiss)");
    cli::SendArguments arguments;
    cli::declare_send_options(tool, arguments);
    return tool.run(argc, argv, [&](const cli::Settings& settings) { return cli::run_send(arguments, settings); });
}
