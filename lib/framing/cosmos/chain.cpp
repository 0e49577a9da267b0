#include "framing/cosmos/chain.hpp"

#include <array>

#include "dictionary/statements.hpp"

namespace groundpipe::cosmos {
namespace {

const std::vector<std::string_view> names{"LENGTH", "TERMINATED", "FIXED", "BURST", "CRC", "SLIP", "COBS"};
constexpr std::array makers{make_length, make_terminated, make_fixed, make_burst, make_crc, make_slip, make_cobs};

std::vector<std::string> words_of(std::string_view line) {
    std::vector<std::string> words;
    for (line = trim(line); !line.empty() && !line.starts_with('#'); line = trim(line)) {
        const std::string_view quoted = dictionary::take_quoted(line);
        words.emplace_back(quoted.empty() ? take_word(line) : quoted.substr(1, quoted.size() - 2));
    }
    return words;
}

// LENGTH, LengthProtocol, length_protocol.rb and openc3/interfaces/protocols/length_protocol.py are one.
std::string short_name(std::string_view written) {
    std::string name = uppered(written.substr(written.rfind('/') + 1));
    for (const std::string_view ending : {".RB", ".PY", "PROTOCOL", "_"}) {
        if (name.ends_with(ending)) {
            name.resize(name.size() - ending.size());
        }
    }
    return name;
}

}  // namespace

void Chain::add(std::string_view line, const framing::Context& context) {
    enum Direction : std::size_t { read, write, read_write };
    if (protocols_.size() == max_protocols) {
        throw InputError("more than the limit of {} protocols", max_protocols);
    }
    std::vector<std::string> words = words_of(line);
    std::size_t direction = read_write;
    if (words.size() >= 2 && iequals(words[0], "PROTOCOL")) {
        direction = index_of(words[1], {"READ", "WRITE", "READ_WRITE"});
        words.erase(words.begin(), words.begin() + 2);
    }
    if (words.empty()) {
        throw InputError("name a protocol, as in 'LENGTH 32 16 7'");
    }
    const std::size_t kind = index_of(short_name(words[0]), names);
    try {
        Arguments arguments({words.begin() + 1, words.end()});
        protocols_.push_back(makers.at(kind)(arguments, context));
        arguments.end();
    } catch (const InputError& fault) {
        throw InputError("{}: {}", names[kind], fault.what());
    }
    if (direction != write) {
        readers_.push_back(protocols_.back().get());
    }
    if (direction != read) {
        writers_.insert(writers_.begin(), protocols_.back().get());
    }
}

void Chain::add_reader(std::unique_ptr<Protocol> protocol) {
    readers_.push_back(protocol.get());
    protocols_.push_back(std::move(protocol));
}

bool Chain::delimits() const {
    return std::ranges::any_of(readers_, [](const Protocol* each) { return each->cutting() > Cutting::burst; });
}

Bytes Chain::write(ByteView packet) const {
    Bytes data = to_bytes(packet);
    for (const Protocol* protocol : writers_) {
        protocol->fill(data);
    }
    for (const Protocol* protocol : writers_) {
        protocol->wrap(data);
    }
    return data;
}

Bytes Chain::read_as_satellite(ByteView frame) const {
    Bytes packet = to_bytes(frame);
    for (auto protocol = writers_.rbegin(); protocol != writers_.rend(); ++protocol) {
        (*protocol)->unwrap(packet);
    }
    if (!std::ranges::equal(write(packet), frame)) {
        throw InputError("the frame lacks the sync pattern, the length or the CRC that the protocols fill in");
    }
    return packet;
}

Bytes Chain::write_as_satellite(ByteView packet) const {
    Bytes data = to_bytes(packet);
    const auto close_all = [&] {
        for (auto protocol = readers_.rbegin(); protocol != readers_.rend(); ++protocol) {
            (*protocol)->close(data);
        }
    };
    // A CRC covers a length that counts the CRC, so the first round only fills in the packet.
    close_all();
    for (const Protocol* protocol : readers_) {
        protocol->open(data);
    }
    close_all();
    return data;
}

}  // namespace groundpipe::cosmos
