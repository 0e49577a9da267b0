#include "dictionary/model.hpp"

#include <algorithm>
#include <tuple>

#include "base/error.hpp"
#include "base/text.hpp"

namespace groundpipe::dictionary {
namespace {

void require(bool holds, const Item& item, std::string_view fault) {
    if (!holds) {
        throw InputError("{}: {}", item.name, fault);
    }
}

void check_layout(const Item& item) {
    const std::int64_t bits = item.array_bits.value_or(item.bit_size);
    if (item.type == Type::derived) {
        return require(item.bit_offset == 0 && item.bit_size == 0, item, "a DERIVED item has offset 0 and size 0");
    }
    require(item.bit_size > 0 || (item.is_bytes() && !item.array_bits), item,
            "only a single STRING or BLOCK may have a size of zero or less");
    require(item.type != Type::real || item.bit_size == 32 || item.bit_size == 64, item,
            "a FLOAT has 32 or 64 bits");
    require(item.is_integer() || (item.bit_offset % 8 == 0 && item.bit_size % 8 == 0), item,
            "a FLOAT, STRING or BLOCK must start and end on a byte");
    require(item.bit_offset >= 0 || (bits > 0 && bits <= -item.bit_offset), item,
            "an item at a negative offset needs a positive size that ends within the packet");
    if (item.array_bits) {
        require(bits <= 0 || bits % item.bit_size == 0, item,
                "the array's size is not a multiple of its element's");
        require(bits / item.bit_size <= max_array_elements, item,
                fmt::format("the array is over the limit of {} elements", max_array_elements));
    }
    if (item.order == std::endian::little && item.is_bit_field() && item.bit_offset >= 0) {
        require(
            (item.bit_offset % 8 + item.bit_size - 1) / 8 <= item.bit_offset / 8, item,
            "this little-endian bit field would run past the start of the packet; its offset names its top bit");
    }
}

Item& store(Item&& item, Packet& packet) {
    std::vector<Item>& items = packet.items;
    if (items.size() >= max_items) {
        throw InputError("{}: the packet is over the limit of {} items", item.name, max_items);
    }
    if (const Item* old = packet.find(item.name)) {
        items.erase(items.begin() + (old - items.data()));
    }
    return items.emplace_back(std::move(item));
}

}  // namespace

bool Layout::is_bit_field() const {
    return is_integer() &&
           (bit_offset % 8 != 0 || (bit_size != 8 && bit_size != 16 && bit_size != 32 && bit_size != 64));
}

const State* Item::state_named(std::string_view text) const {
    const auto found =
        std::find_if(states.begin(), states.end(), [&](const State& state) { return iequals(state.name, text); });
    return found != states.end() ? &*found : nullptr;
}

const State* Item::state_of(const Value& value) const {
    const State* any = nullptr;
    for (const State& state : states) {
        if (same(state.value, value)) {
            return &state;
        }
        any = any == nullptr && state.value.bytes() != nullptr && *state.value.bytes() == "ANY" ? &state : any;
    }
    return any;
}

bool Item::in_range(const Value& value) const {
    const auto is_it = [&](const State& state) { return same(state.value, value); };
    if (states_only && !states.empty() && std::ranges::none_of(states, is_it)) {
        return false;
    }
    return (minimum.is_null() || std::is_gteq(compare(value, minimum))) &&
           (maximum.is_null() || std::is_lteq(compare(value, maximum)));
}

std::vector<std::string_view> Item::state_names() const {
    std::vector<std::string_view> names(states.size());
    std::transform(states.begin(), states.end(), names.begin(),
                   [](const State& state) { return std::string_view(state.name); });
    return names;
}

Item& Packet::define(Item item) {
    check_layout(item);
    if (item.bit_offset < 0) {
        back_bits_ = std::max(back_bits_, -item.bit_offset);
    } else {
        front_bits_ = std::max(
            front_bits_, item.bit_offset + std::max<std::int64_t>(0, item.array_bits.value_or(item.bit_size)));
    }
    if (size() > max_packet_size) {
        throw InputError("{}: the packet is over the limit of {} bytes", item.name, max_packet_size);
    }
    fixed_size_ = fixed_size_ && !item.is_variable();
    return store(std::move(item), *this);
}

Item& Packet::define_member(Item item) { return store(std::move(item), *this); }

Item& Packet::append(Item item) {
    const auto reaches_end = [](const Item& each) { return each.is_variable() && !each.size_rule; };
    const auto is_counted = [](const Item& each) { return each.size_rule.has_value(); };
    const bool has_room = fixed_size_ || is_text() || (is_openc3 && item.type == Type::derived) ||
                          (std::ranges::any_of(items, is_counted) && std::ranges::none_of(items, reaches_end));
    require(has_room, item, "nothing can be appended after an item of variable size");
    item.bit_offset = item.type == Type::derived ? 0
                      : is_text()                ? 8 * std::int64_t(size())
                                                 : front_bits_ + back_bits_;
    require(item.order == std::endian::big || !item.is_bit_field() || item.bit_size <= 8 || is_text(), item,
            "a little-endian bit field wider than 8 bits cannot be appended; give the offset of its top bit");
    return define(std::move(item));
}

const Item* Packet::find(std::string_view item_name) const {
    for (const Item& each : items) {
        if (iequals(each.name, item_name)) {
            return &each;
        }
    }
    return nullptr;
}

const Item& Packet::item(std::string_view item_name) const {
    if (const Item* found = find(item_name)) {
        return *found;
    }
    throw InputError("no {} {}{}", kind == Kind::command ? "parameter" : "item", quote(item_name),
                     did_you_mean(item_name, item_names()));
}

std::vector<std::string_view> Packet::item_names() const {
    std::vector<std::string_view> names(items.size());
    std::transform(items.begin(), items.end(), names.begin(),
                   [](const Item& each) { return std::string_view(each.name); });
    return names;
}

std::vector<const Item*> Packet::by_offset() const {
    std::vector<const Item*> sorted(items.size());
    std::transform(items.begin(), items.end(), sorted.begin(), [](const Item& each) { return &each; });
    const auto rank = [](const Item* each) {
        return std::tuple(each->bit_offset < 0, each->bit_offset, each->bit_offset == 0 ? each->bit_size : 0, each);
    };
    std::sort(sorted.begin(), sorted.end(), [&](const Item* a, const Item* b) { return rank(a) < rank(b); });
    return sorted;
}

bool Packet::is_text() const { return kind == Kind::command && iequals(target, cts1_target); }

std::string_view meta_value(const Meta& meta, std::string_view name) {
    const auto found = meta.find(name);
    return found != meta.end() && !found->second.empty() ? std::string_view(found->second[0]) : "";
}

}  // namespace groundpipe::dictionary
