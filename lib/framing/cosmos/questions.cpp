#include "framing/cosmos/questions.hpp"

#include "dictionary/builder.hpp"
#include "dictionary/identify.hpp"
#include "framing/cosmos/protocol.hpp"

namespace groundpipe::cosmos {
namespace {

using dictionary::Array;
using dictionary::Block;
using dictionary::Integer;
using dictionary::Kind;
using dictionary::Packet;
using dictionary::Value;

Block block_of(ByteView bytes) { return {std::string(as_text(bytes))}; }

Kind kind_in(const Array& question) { return to_string(question.at(1)) == "CMD" ? Kind::command : Kind::telemetry; }

const Array& list_at(const Array& question, std::size_t index) {
    if (question.at(index).as<Array>() == nullptr) {
        throw InputError("{} is not a list", quote(to_string(question[index])));
    }
    return *question[index].as<Array>();
}

// How many bytes the first frame has, or 0 if it is not all there; and its packet, with what is to be discarded.
Array cut(const Protocol& protocol, ByteView bytes) {
    const Extent extent = bytes.empty() ? Extent{} : protocol.measure(bytes);
    if (extent.state == Extent::State::faulty || extent.state == Extent::State::unknown) {
        throw InputError("{}", extent.fault);
    }
    if (extent.state == Extent::State::open || extent.size > bytes.size()) {
        return {Integer{0}, Block{}};
    }
    Bytes packet = to_bytes(bytes.first(extent.size));
    if (const std::string fault = protocol.check(packet); !fault.empty()) {
        throw InputError("{}", fault);
    }
    protocol.open(packet);
    const ByteView discarded = bytes.first(protocol.opening().discard);
    packet.insert(packet.begin(), discarded.begin(), discarded.end());
    return {Integer{extent.size}, block_of(packet)};
}

}  // namespace

Value Questions::answer(const Array& question, Bytes& bytes) {
    const std::string topic = to_string(question.at(0));
    if (topic == "protocol") {
        return run_protocol(question, bytes);
    }
    if (topic == "identify") {
        return identify(question, bytes);
    }
    if (topic == "blank") {
        return Block{std::string(packet_named(question).size(), '\0')};
    }
    if (topic == "given") {
        throw InputError("a built command no longer has its given_values");
    }
    return topic == "of" ? about(packet_named(question), list_at(question, 4), bytes)
                         : about_command(question, bytes);
}

Value Questions::about(const Packet& packet, const Array& question, Bytes& bytes) const {
    dictionary::Instance instance(packet, context_.dictionary->ruby(), bytes);
    instance.received = wall_clock();
    Value value = instance.answer_ruby(question);
    bytes = std::move(instance.bytes());
    return value;
}

// Only the bytes are left of a command. They may fit several definitions, which must then agree.
Value Questions::about_command(const Array& question, Bytes& bytes) {
    if (!finder_) {
        finder_.emplace(context_.commands ? context_.commands() : std::vector<const Packet*>{});
    }
    const std::vector<const Packet*> commands = finder_->find(command_);
    if (commands.empty()) {
        throw InputError("no command of the definitions has these bytes");
    }
    const Bytes before = bytes;
    Value value = about(*commands[0], question, bytes);
    for (const Packet* other : std::span(commands).subspan(1)) {
        Bytes trial = before;
        if (to_string(about(*other, question, trial)) != to_string(value) || trial != bytes) {
            throw InputError("the bytes could be {}; give --target, or give their definitions different IDs",
                             names_of(commands));
        }
    }
    return value;
}

const Packet& Questions::packet_named(const Array& question) const {
    const std::string target = to_string(question.at(2));
    const std::string name = to_string(question.at(3));
    const Packet* packet = context_.dictionary->find(kind_in(question), target, name);
    if (packet == nullptr || !packet->refusal.empty()) {
        throw InputError(
            "{}", packet != nullptr ? packet->refusal : fmt::format("there is no packet {} {}", target, name));
    }
    return *packet;
}

Value Questions::identify(const Array& question, ByteView bytes) const {
    std::vector<const Packet*> packets;
    for (const Value& target : question.at(2).is_null() ? Array{std::string()} : list_at(question, 2)) {
        const std::vector<const Packet*> own = context_.dictionary->packets(kind_in(question), to_string(target));
        packets.insert(packets.end(), own.begin(), own.end());
    }
    const Packet* packet = dictionary::Identifier(packets).identify(bytes).packet;
    return packet != nullptr ? Value(Array{uppered(packet->target), uppered(packet->name)}) : Value();
}

Value Questions::run_protocol(const Array& question, Bytes& bytes) const {
    std::vector<std::string> words;
    for (const Value& word : list_at(question, 2)) {
        words.push_back(to_string(word));
    }
    const std::unique_ptr<Protocol> protocol = make_protocol(words, context_);
    if (!protocol) {
        throw InputError("COSMOS has no such protocol");
    }
    const std::string step = to_string(question.at(1));
    if (step == "cut") {
        return cut(*protocol, bytes);
    }
    if (step == "fill") {
        protocol->fill(bytes);
    } else if (step == "wrap") {
        protocol->wrap(bytes);
    }
    const Opening& opening = protocol->opening();
    return Array{Integer{opening.discard}, block_of(opening.sync), Integer{opening.fill ? 1 : 0}};
}

}  // namespace groundpipe::cosmos
