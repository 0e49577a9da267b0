#include "missions/uplink.hpp"

#include "framing/ax25.hpp"
#include "framing/csp.hpp"

namespace groundpipe::missions {
namespace {

bool has_ids(const dictionary::Packet* command) {
    return std::ranges::any_of(command->items, [](const dictionary::Item& item) { return !item.id.is_null(); });
}

std::vector<ByteView> possible_contents(ByteView payload) {
    std::vector<ByteView> contents;
    if (const auto frame = ax25::recognise(payload)) {
        payload = frame->payload;
        contents.push_back(payload);
    }
    for (const std::size_t trailers : {0, 1, 2}) {
        const std::size_t overhead = csp::header_size + trailers * csp::trailer_size;
        if (payload.size() > overhead) {
            contents.push_back(payload.subspan(csp::header_size, payload.size() - overhead));
        }
    }
    return contents;
}

}  // namespace

std::string FoundCommand::label() const {
    std::vector<std::string> words{names_of(definitions)};
    // Under the wrong name, a key could be shown as another parameter.
    if (definitions.size() == 1) {
        const std::vector<std::string> arguments = list_arguments(*definitions[0], bytes);
        words.insert(words.end(), arguments.begin(), arguments.end());
    }
    constexpr std::size_t longest_label = 2000;
    const std::string text = join(words, " ");
    return text.size() > longest_label ? text.substr(0, longest_label) + "..." : text;
}

FoundCommand find_command(Satellite& satellite, ByteView payload) {
    FoundCommand found{satellite.commands().find(payload), payload};
    if (satellite.mission().uplink.is_known || std::ranges::any_of(found.definitions, has_ids)) {
        return found;
    }
    for (const ByteView content : possible_contents(payload)) {
        FoundCommand inner{satellite.commands().find(content), content};
        if (std::ranges::any_of(inner.definitions, has_ids)) {
            return inner;
        }
    }
    return found;
}

}  // namespace groundpipe::missions
