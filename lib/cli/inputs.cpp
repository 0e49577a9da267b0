#include "cli/inputs.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/log.hpp"
#include "cli/streams.hpp"

namespace groundpipe::cli {
namespace {

void split_lines(const File& file, const LineSplitter::Handler& handler, const std::function<void()>& on_dry,
                 Millis patience) {
    LineSplitter splitter(handler);
    pump(file, [&](std::string_view bytes) { splitter.feed(bytes); }, on_dry, patience);
    splitter.finish();
}

}  // namespace

void read_lines(const File& file, const LineSplitter::Handler& handler, const std::function<void()>& on_dry,
                Millis patience) {
    const auto take = [&](const Line& line) {
        try {
            if (line.too_long) {
                throw InputError("{}", line_too_long());
            }
            if (const std::string_view text = strip_comment(line.text); !text.empty()) {
                handler({text, line.number});
            }
        } catch (const InputError& fault) {
            throw InputError("{}:{}: {}", file.name(), line.number, fault.what());
        }
    };
    split_lines(file, take, on_dry, patience);
}

std::size_t read_records(const Paths& paths, const std::function<void(const JsonValue&)>& handler,
                         const std::function<void()>& on_dry, Millis patience) {
    JsonParser parser;
    std::size_t refused = 0;
    for (const std::string& path : or_standard_input(paths)) {
        const File file = File::open_input(path);
        const auto take = [&](const Line& line) {
            try {
                if (const JsonValue* record = line.too_long ? nullptr : parser.parse_object(line.text)) {
                    handler(*record);
                } else if (!strip_comment(line.text).empty() || line.too_long) {
                    throw InputError("{}", line.too_long
                                               ? line_too_long()
                                               : "not a JSON record; pipe the packets through tlm-decode first");
                }
            } catch (const InputError& fault) {
                ++refused;
                error(fmt::format("{}:{}: {}", file.name(), line.number, fault.what()));
            }
        };
        split_lines(file, take, on_dry, patience);
    }
    return refused;
}

}  // namespace groundpipe::cli
