#include "dictionary/additions.hpp"

#include <algorithm>
#include <utility>

#include "base/error.hpp"
#include "base/text.hpp"
#include "dictionary/counted.hpp"
#include "dictionary/item_parser.hpp"

namespace groundpipe::dictionary {
namespace {

struct Line {
    const Statement& statement;
    Packet& packet;
    const std::string& place;
};

void set_accessor(const Line& line) {
    line.statement.expect(1, SIZE_MAX, "CLASS [ARGUMENT...]");
    const std::string name = lowered(line.statement[0]);
    if (!contains(name, "binaryaccessor") && !contains(name, "binary_accessor")) {
        line.packet.refusal = fmt::format("{}: ACCESSOR {} is not supported", line.place, line.statement[0]);
    }
}

// In telemetry it only serves simulators.
void set_template(const Line& line) {
    if (line.packet.kind == Kind::command) {
        line.packet.refusal = fmt::format("{}: {} is for text accessors, which are not supported", line.place,
                                          line.statement.keyword);
    }
}

template <std::string Packet::* Member>
void set_class(const Line& line) {
    line.statement.expect(1, SIZE_MAX, "CLASS [ARGUMENT...]");
    line.packet.*Member = line.statement[0];
}

template <std::string Packet::* Member>
void set_response(const Line& line) {
    line.statement.expect(2, 2, "TARGET PACKET");
    if (line.packet.kind != Kind::command) {
        throw InputError("{} does not apply to telemetry", line.statement.keyword);
    }
    line.packet.*Member = line.statement[0] + " " + line.statement[1];
}

void set_restricted(const Line& line) {
    line.statement.expect(0, 0, "alone");
    line.packet.hazard = line.packet.hazard.value_or("it is RESTRICTED");
}

void set_part(const Line& line) {
    line.statement.expect(0, 0, "alone");
    line.packet.is_part = true;
    if (line.statement.keyword == "VIRTUAL") {
        line.packet.hidden = true;
        line.packet.disabled = true;
    }
}

struct Modifier {
    std::string_view keyword;
    void (*apply)(const Line&);
};

constexpr std::array<Modifier, 10> modifiers{{
    {"ACCESSOR", set_accessor},
    {"TEMPLATE", set_template},
    {"TEMPLATE_FILE", set_template},
    {"VALIDATOR", set_class<&Packet::validator>},
    {"SUBPACKETIZER", set_class<&Packet::subpacketizer>},
    {"RESPONSE", set_response<&Packet::response>},
    {"ERROR_RESPONSE", set_response<&Packet::error_response>},
    {"RESTRICTED", set_restricted},
    {"VIRTUAL", set_part},
    {"SUBPACKET", set_part},
}};

// `words` are CMD or TLM, a target and a packet.
const Packet& packet_named(std::span<const std::string> words, const PacketFinder& find) {
    const bool is_command = index_of(words[0], {"CMD", "TLM", "COMMAND", "TELEMETRY"}) % 2 == 0;
    return find(is_command ? Kind::command : Kind::telemetry, words[1], words[2], false);
}

// Why a structure's members cannot be used, or "".
std::string objection_to(const Packet& structure, const Item& block) {
    if (!structure.refusal.empty()) {
        return structure.refusal;
    }
    if (!structure.fixed_size() ||
        std::ranges::any_of(structure.items, [](const Item& each) { return each.bit_offset < 0; })) {
        return fmt::format("the structure {} has no fixed size, which is not supported", structure.full_name());
    }
    const bool fits = block.bit_size <= 0 || std::cmp_less_equal(8 * structure.size(), block.bit_size);
    return fits && block.bit_offset >= 0
               ? ""
               : fmt::format("{} does not hold the structure {}", block.name, structure.full_name());
}

Item member_of(const Item& block, Item member, Kind kind) {
    member.name = block.name + "." + member.name;
    member.structure = block.name;
    member.bit_offset += member.type == Type::derived ? 0 : block.bit_offset;
    member.states_only = member.states_only && kind == Kind::command;
    return member;
}

// It stands for the members in telemetry, so that the rest of the packet is still decoded.
Item unreadable_members(const Item& block, const std::string& objection) {
    Item item;
    item.name = block.name + ".*";
    item.type = Type::derived;
    item.read_conversion = RubyConversion{.refusal = objection};
    return item;
}

void find_object(Conversion& slot, const PacketFinder& find) {
    auto* conversion = std::get_if<RubyConversion>(&slot);
    if (conversion == nullptr || !conversion->built_in.starts_with("object_") || conversion->object != nullptr) {
        return;
    }
    try {
        conversion->object = &packet_named(std::span(conversion->klass).subspan(1), find);
        conversion->refusal = conversion->object->refusal;
    } catch (const InputError& fault) {
        conversion->refusal = fault.what();
    }
}

void complete_item(Item& item, const Packet& packet, const PacketFinder& find) {
    if (item.size_rule && item.size_rule->count.empty()) {
        throw InputError("{}: an integer of size 0 needs VARIABLE_BIT_SIZE", item.name);
    }
    if (packet.is_openc3 && item.default_value.as<std::string>() != nullptr) {
        item.minimum = {};
        item.maximum = {};
    }
    item.states_only = item.states_only && !item.meta.contains("FLAGS");
    find_object(item.read_conversion, find);
    find_object(item.write_conversion, find);
}

// A block shows its members, and they show the block.
void share_obfuscation(Packet& packet, Item& block) {
    const auto is_member = [&](const Item& each) { return each.structure == block.name; };
    const bool hides_all = block.obfuscated;
    for (Item& item : packet.items) {
        if (is_member(item)) {
            item.obfuscated = item.obfuscated || hides_all;
            block.obfuscated = block.obfuscated || item.obfuscated;
        }
    }
}

}  // namespace

std::vector<std::string_view> packet_modifiers() {
    std::vector<std::string_view> keywords(modifiers.size());
    std::ranges::transform(modifiers, keywords.begin(), &Modifier::keyword);
    return keywords;
}

bool modifies_packet(std::string_view keyword) {
    return std::ranges::find(modifiers, keyword, &Modifier::keyword) != modifiers.end();
}

void modify_packet(const Statement& statement, Packet& packet, const std::string& place) {
    std::ranges::find(modifiers, statement.keyword, &Modifier::keyword)->apply({statement, packet, place});
}

Item& add_structure(const Statement& statement, Packet& packet, const PacketFinder& find) {
    const bool appends = statement.keyword.starts_with("APPEND");
    const std::size_t size_at = appends ? 1 : 2;
    statement.expect(size_at + 4, size_at + 4,
                     appends ? "NAME BITS CMD|TLM TARGET PACKET" : "NAME OFFSET BITS CMD|TLM TARGET PACKET");
    const Packet& structure = packet_named(statement.from(size_at + 1), find);
    if (&structure == &packet) {
        throw InputError("a packet cannot be its own structure");
    }
    Item given;
    given.name = statement[0];
    given.type = Type::block;
    given.hidden = true;
    given.is_structure = true;
    given.bit_offset = appends ? 0 : parse_bits(statement[1]);
    given.bit_size = iequals(statement[size_at], "DEFINED") ? 8 * static_cast<std::int64_t>(structure.size())
                                                            : parse_bits(statement[size_at]);
    if (given.bit_size <= 0) {
        given.default_value = Block{std::string(structure.size(), '\0')};
    }
    const Item block = appends ? packet.append(std::move(given)) : packet.define(std::move(given));
    const std::string objection = objection_to(structure, block);
    if (!objection.empty() && packet.kind == Kind::command) {
        throw InputError("{}", objection);
    }
    if (!objection.empty()) {
        packet.define_member(unreadable_members(block, objection));
    }
    for (const Item& member : std::span(structure.items).first(objection.empty() ? structure.items.size() : 0)) {
        packet.define_member(member_of(block, member, packet.kind));
    }
    return packet.items[packet.find(block.name) - packet.items.data()];
}

void complete_packet(Packet& packet, const PacketFinder& find) {
    for (Item& item : packet.items) {
        complete_item(item, packet, find);
        if (item.is_structure) {
            share_obfuscation(packet, item);
        }
    }
    link_counts(packet);
}

}  // namespace groundpipe::dictionary
