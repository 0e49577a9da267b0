#include "framing/cosmos/chain.hpp"

#include <array>
#include <cstdlib>

#include "base/file.hpp"
#include "dictionary/readback.hpp"
#include "dictionary/statements.hpp"
#include "framing/cosmos/script.hpp"

namespace groundpipe::cosmos {
namespace {

const std::vector<std::string_view> names{"LENGTH", "TERMINATED", "FIXED", "BURST",
                                          "CRC",    "SLIP",       "COBS",  "IGNOREPACKET"};
// In the order of Chain::Direction.
const std::vector<std::string_view> direction_names{"READ", "WRITE", "READ_WRITE"};
// They change no byte. --await does the work of the first.
const std::vector<std::string_view> idle_names{"CMDRESPONSE", "OVERRIDE"};
constexpr std::array makers{make_length, make_terminated, make_fixed, make_burst,
                            make_crc,    make_slip,       make_cobs,  make_ignore};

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
    std::erase(name, '_');
    for (const std::string_view ending : {".RB", ".PY", "PROTOCOL"}) {
        if (name.ends_with(ending)) {
            name.resize(name.size() - ending.size());
        }
    }
    return name;
}

// A class's name, or a word on an INTERFACE line, as the name of its file.
std::string file_of(std::string_view name) {
    if (contains(name, ".") || contains(name, "/") || lowered(name).ends_with("_protocol")) {
        return std::string(name);
    }
    if (!name.ends_with("Protocol")) {
        return lowered(name) + "_protocol";
    }
    std::string file;
    for (const char c : name) {
        file.append(c != to_lower(c) && !file.empty() ? "_" : "").push_back(to_lower(c));
    }
    return file;
}

// SECRET ENV|FILE name place [option]: COSMOS would put it in that place, and here the user must have.
void check_secret(const std::vector<std::string>& line) {
    if (line.size() < 4 || line[0] != "SECRET") {
        return;
    }
    if (line.size() > 4 && !dictionary::means_none(line[4])) {
        throw InputError("the SECRET {} is for the option {}, which cannot be given here", line[2], line[4]);
    }
    const bool is_variable = iequals(line[1], "ENV");
    if (is_variable ? std::getenv(line[3].c_str()) == nullptr : !path_exists(line[3])) {
        throw InputError("the class may need the SECRET {}; put it in the {} {}", line[2],
                         is_variable ? "variable" : "file", line[3]);
    }
}

std::unique_ptr<Protocol> refuse(const std::string& name) {
    const std::string kind = short_name(name);
    if (kind == "TEMPLATE" || kind == "PREIDENTIFIED") {
        return make_refusal(fmt::format("the protocol {} is not supported", name));
    }
    const std::string cause = fmt::format("the protocol {} is not one of {}, and no lib folder has {}{}",
                                          quote(name), join(names, ", "), file_of(name), did_you_mean(kind, names));
    if (!contains(lowered(name), "protocol") && !contains(name, ".")) {
        throw InputError("{}", cause);
    }
    return make_refusal(cause);
}

}  // namespace

std::unique_ptr<Protocol> make_protocol(std::span<const std::string> words, const framing::Context& context) {
    const auto name = std::ranges::find(names, short_name(words[0]));
    if (name == names.end()) {
        return nullptr;
    }
    try {
        Arguments arguments({words.begin() + 1, words.end()});
        std::unique_ptr<Protocol> protocol = makers.at(name - names.begin())(arguments, context);
        arguments.end();
        return protocol;
    } catch (const InputError& fault) {
        throw InputError("{}: {}", *name, fault.what());
    }
}

void Chain::add(std::string_view line, const framing::Context& context) {
    commands_ = context.commands;
    const std::vector<std::string> all = words_of(line);
    const std::span words = all;
    if (words.size() >= 2 && words[0] == "SETUP") {
        setup_.emplace_back(words.begin() + 1, words.end());
    } else if (words.size() >= 2 && iequals(words[0], "INTERFACE")) {
        add_interface(words.subspan(1), context);
    } else if (words.size() >= 2 && iequals(words[0], "PROTOCOL")) {
        add_protocol(static_cast<Direction>(index_of(words[1], direction_names)), words.subspan(2), context);
    } else {
        add_protocol(Direction::read_write, words, context);
    }
}

std::unique_ptr<Script> Chain::find_script(const std::string& file, std::span<const std::string> arguments,
                                           const framing::Context& context) const {
    auto klass =
        context.dictionary != nullptr ? context.dictionary->find_class(file, context.targets) : std::nullopt;
    if (!klass) {
        return nullptr;
    }
    std::ranges::for_each(setup_, check_secret);
    klass->arguments.assign(arguments.begin(), arguments.end());
    klass->setup = setup_;
    return std::make_unique<Script>(std::move(*klass), context);
}

void Chain::add_interface(std::span<const std::string> words, const framing::Context& context) {
    if (!protocols_.empty()) {
        throw InputError("an INTERFACE must come before the protocols");
    }
    std::unique_ptr<Script> script = find_script(words[0], words.subspan(1), context);
    if (!script) {
        insert(Direction::read_write,
               make_refusal(fmt::format(
                   "the interface {} is not TCP, UDP or a serial line, and no lib folder has it", words[0])));
        return;
    }
    const std::vector<std::vector<std::string>> lines = script->own_protocols();
    interface_ = protocols_.emplace_back(std::move(script)).get();
    for (const std::span<const std::string> line : lines) {
        add_protocol(static_cast<Direction>(index_of(line[0], direction_names)), line.subspan(1), context);
    }
}

// A project's own class comes before one of COSMOS's that has the same name.
void Chain::add_protocol(Direction direction, std::span<const std::string> words, const framing::Context& context) {
    if (words.empty()) {
        throw InputError("name a protocol, as in 'LENGTH 32 16 7'");
    }
    std::unique_ptr<Protocol> protocol = find_script(file_of(words[0]), words.subspan(1), context);
    if (!protocol && std::ranges::find(idle_names, short_name(words[0])) != idle_names.end()) {
        return;
    }
    if (!protocol) {
        protocol = make_protocol(words, context);
    }
    insert(direction, protocol ? std::move(protocol) : refuse(words[0]));
}

void Chain::insert(Direction direction, std::unique_ptr<Protocol> protocol) {
    if (protocols_.size() == max_protocols) {
        throw InputError("more than the limit of {} protocols", max_protocols);
    }
    if (direction != Direction::write) {
        readers_.push_back(protocol.get());
    }
    if (direction != Direction::read) {
        writers_.insert(writers_.begin(), protocol.get());
    }
    protocols_.push_back(std::move(protocol));
}

void Chain::add_reader(std::unique_ptr<Protocol> protocol) { insert(Direction::read, std::move(protocol)); }

std::vector<const Protocol*> Chain::readers() const {
    std::vector<const Protocol*> readers = readers_;
    if (interface_ != nullptr) {
        readers.insert(readers.begin(), interface_);
    }
    std::erase_if(readers, [](const Protocol* each) { return each->only_sees_packets(); });
    return readers;
}

std::vector<const Protocol*> Chain::packet_readers() const {
    std::vector<const Protocol*> readers = readers_;
    if (interface_ != nullptr) {
        readers.push_back(interface_);
    }
    std::erase_if(readers, [](const Protocol* each) { return !each->only_sees_packets() && !each->has_state(); });
    return readers;
}

std::vector<const Protocol*> Chain::wrappers() const {
    std::vector<const Protocol*> wrappers = writers_;
    if (interface_ != nullptr) {
        wrappers.push_back(interface_);
    }
    std::for_each(wrappers.rbegin(), wrappers.rend(), [](const Protocol* each) { each->load(); });
    return wrappers;
}

bool Chain::delimits() const {
    return std::ranges::any_of(readers(), [](const Protocol* each) { return each->cutting() > Cutting::burst; });
}

Bytes Chain::write(ByteView packet) const {
    const std::vector<const Protocol*> all = wrappers();
    Bytes filled = to_bytes(packet);
    if (interface_ != nullptr) {
        interface_->fill(filled);
    }
    for (const Protocol* protocol : writers_) {
        protocol->fill(filled);
    }
    Bytes data = filled;
    for (const Protocol* protocol : all) {
        protocol->wrap(data);
    }
    for (const Protocol* protocol : writers_) {
        protocol->written(filled, data);
    }
    return data;
}

Bytes Chain::read_as_satellite(ByteView frame) const {
    Bytes packet = to_bytes(frame);
    const std::vector<const Protocol*> all = wrappers();
    for (auto protocol = all.rbegin(); protocol != all.rend(); ++protocol) {
        (*protocol)->restart();
        (*protocol)->unwrap(packet);
    }
    if (lacks_filling(packet, frame)) {
        throw InputError("the frame lacks the sync pattern, the length or the CRC that the protocols fill in");
    }
    return packet;
}

// A class may count or tell the time, so it cannot be expected to write the same again. The frame has then missed
// it only if it is a bare command, and what the class would change still has its defaults.
bool Chain::lacks_filling(ByteView packet, ByteView frame) const {
    const Bytes again = write(packet);
    if (std::ranges::equal(again, frame)) {
        return false;
    }
    if (std::ranges::none_of(wrappers(), &Protocol::has_state)) {
        return true;
    }
    const dictionary::CommandFinder finder(commands_ ? commands_() : std::vector<const dictionary::Packet*>{});
    const std::vector<const dictionary::Packet*> bare = finder.find(frame);
    if (packet.size() != frame.size()) {
        return !bare.empty() && finder.find(packet).empty();
    }
    return !bare.empty() && (again.size() != frame.size() || only_defaults_differ(*bare[0], frame, again));
}

Bytes Chain::write_as_satellite(ByteView packet) const {
    Bytes data = to_bytes(packet);
    const std::vector<const Protocol*> all = readers();
    const auto close_all = [&] {
        for (auto protocol = all.rbegin(); protocol != all.rend(); ++protocol) {
            (*protocol)->close(data);
        }
    };
    // A CRC covers a length that counts the CRC, so the first round only fills in the packet.
    close_all();
    for (const Protocol* protocol : all) {
        protocol->open(data);
    }
    close_all();
    return data;
}

}  // namespace groundpipe::cosmos
