// Feeds tlm-decode's readers from files or from a port.
#pragma once

#include "cli/relay.hpp"
#include "cli/run/decode.hpp"
#include "cli/streams.hpp"
#include "link/port.hpp"
#include "pass/records/copies.hpp"

namespace groundpipe::cli {

using ReaderMaker = std::function<std::unique_ptr<capture::Reader>(bool has_datagrams)>;

[[nodiscard]] Exit read_files(const DecodeArguments& arguments, pass::Interpreter& interpreter,
                              pass::CopyFinder& copies, const ReaderMaker& make_reader, Output& output);

[[nodiscard]] Exit read_port(const DecodeArguments& arguments, link::PortOptions options,
                             pass::Interpreter& interpreter, const ReaderMaker& make_reader, Output& output,
                             const Relay& relay);

}  // namespace groundpipe::cli
