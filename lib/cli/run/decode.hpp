#pragma once

#include "base/error.hpp"
#include "cli/inputs.hpp"
#include "cli/settings.hpp"
#include "pass/records/interpreter.hpp"

namespace groundpipe::cli {

class LayerFlags;

enum class OutputFormat { json, text, csv };

struct DecodeArguments {
    Paths files;
    capture::Format input = capture::Format::automatic;
    OutputFormat format = OutputFormat::json;
    std::vector<std::string> fields;
    bool stats = false;
    bool strict = false;
    std::optional<Millis> listen;
    pass::InterpreterOptions interpreter;
    bool unique = false;
    const LayerFlags* layers = nullptr;
};

Exit run_decode(DecodeArguments arguments, const Settings& settings);

}  // namespace groundpipe::cli
