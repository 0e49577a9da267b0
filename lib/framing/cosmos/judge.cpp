#include "framing/cosmos/judge.hpp"

namespace groundpipe::cosmos {
namespace {

using Verdict = Judge::Verdict;
using State = Extent::State;

// Chance gives long frames so often that, with no sync pattern and no definition, they are not worth a test.
constexpr std::size_t longest_unmarked_frame = 2048;

}  // namespace

Judge::Judge(const Protocol& cutter, std::vector<const Protocol*> checks,
             const std::vector<const dictionary::Packet*>& packets)
    : cutter_(cutter), checks_(std::move(checks)), identifier_(packets), overhead_(cutter.opening().discard) {
    for (const Protocol* check : checks_) {
        overhead_ += check->stripped();
    }
    for (const dictionary::Packet* packet : packets) {
        for (const dictionary::Item& item : packet->items) {
            if (!item.id.is_null() && item.bit_offset >= 0) {
                id_size_ = std::max<std::size_t>(
                    id_size_, (item.bit_offset + std::max<std::int64_t>(item.bit_size, 1) + 7) / 8);
            }
        }
    }
}

std::string Judge::open(ByteView frame, Bytes& packet) const {
    packet.assign(frame.begin(), frame.end());
    try {
        cutter_.open(packet);
    } catch (const InputError& fault) {
        return fault.what();
    }
    // Two marks in a row are filling.
    if (packet.empty() && cutter_.cutting() == Cutting::delimiter) {
        return "";
    }
    for (const Protocol* check : checks_) {
        if (std::string fault = check->check(packet); !fault.empty()) {
            return fault;
        }
        check->open(packet);
    }
    return "";
}

Verdict Judge::has_sync(ByteView bytes) const {
    const ByteView sync = cutter_.opening().sync;
    if (bytes.size() >= sync.size()) {
        return starts_with(bytes, sync) ? Verdict::yes : Verdict::no;
    }
    return starts_with(sync, bytes) ? Verdict::undecided : Verdict::no;
}

dictionary::Match Judge::identify(ByteView bytes, std::size_t size) const {
    const ByteView packet = bytes.subspan(std::min(bytes.size(), cutter_.opening().discard));
    return identifier_.identify(packet.first(std::min(packet.size(), size - std::min(size, overhead_))));
}

bool Judge::is_defined(ByteView bytes, std::size_t size) const {
    const dictionary::Match match = identify(bytes, size);
    if (match.ids == 0 || size <= bytes.size()) {
        return match.convincing();
    }
    return match.packet->fixed_size() ? size == overhead_ + match.packet->size()
                                      : size >= overhead_ + match.packet->size();
}

Extent Judge::measure_by_definition(ByteView bytes) const {
    const dictionary::Match match = identify(bytes, bytes.size() + overhead_);
    if (match.ids == 0) {
        return {bytes.size() < cutter_.opening().discard + id_size_ ? State::open : State::unknown};
    }
    const std::size_t size = overhead_ + match.packet->size();
    const bool is_cut_by_pause = !match.packet->fixed_size() || match.packet->allow_short;
    return {State::known, is_cut_by_pause ? bytes.size() : size};
}

Extent Judge::measure(ByteView bytes) const {
    return cutter_.cutting() == Cutting::burst ? measure_by_definition(bytes) : cutter_.measure(bytes);
}

Verdict Judge::is_sound(ByteView bytes, bool must_be_defined) const {
    if (bytes.empty()) {
        return Verdict::undecided;
    }
    if (const Verdict sync = has_sync(bytes); sync != Verdict::yes) {
        return sync;
    }
    const Extent extent = measure(bytes);
    if (extent.state != State::known) {
        return extent.state == State::open ? Verdict::undecided : Verdict::no;
    }
    if (must_be_defined && !is_defined(bytes, extent.size)) {
        const bool ids_may_follow = bytes.size() < std::min(extent.size, cutter_.opening().discard + id_size_);
        return ids_may_follow ? Verdict::undecided : Verdict::no;
    }
    if (extent.size > bytes.size()) {
        return Verdict::undecided;
    }
    return !has_checks() || open(bytes.first(extent.size), scratch_).empty() ? Verdict::yes : Verdict::no;
}

// How many sound frames in a row it takes to rule out chance; 0 if no number does.
unsigned Judge::frames_needed() const {
    const bool has_long_sync = cutter_.opening().sync.size() >= 2;
    const bool has_length = cutter_.cutting() == Cutting::length;
    if (has_long_sync || (has_definitions() && (has_length || has_checks()))) {
        return 1;
    }
    if (has_definitions() || has_checks()) {
        return 2;
    }
    return cutter_.is_choosy() ? 3 : 0;
}

Verdict Judge::is_sure(ByteView bytes, bool at_end) const {
    const bool is_unmarked = cutter_.opening().sync.empty() && !has_definitions();
    const bool must_be_defined = has_definitions() && (cutter_.opening().sync.size() < 2 || !has_checks());
    const unsigned needed = frames_needed();
    for (unsigned count = 0; count < needed; ++count) {
        if (count > 0 && bytes.empty() && at_end && cutter_.cutting() == Cutting::length) {
            return Verdict::yes;
        }
        if (is_unmarked && !bytes.empty() && measure(bytes).size > longest_unmarked_frame) {
            return Verdict::no;
        }
        if (const Verdict sound = is_sound(bytes, must_be_defined); sound != Verdict::yes) {
            return sound;
        }
        bytes = bytes.subspan(measure(bytes).size);
    }
    return needed > 0 ? Verdict::yes : Verdict::no;
}

std::optional<std::size_t> Judge::find_inside(ByteView bytes, std::size_t limit, bool at_end) const {
    const std::size_t end = frames_needed() > 0 ? std::min(limit, bytes.size()) : 0;
    for (std::size_t at = 1; at < end; ++at) {
        if (is_sure(bytes.subspan(at), at_end) == Verdict::yes) {
            return at;
        }
    }
    return std::nullopt;
}

}  // namespace groundpipe::cosmos
