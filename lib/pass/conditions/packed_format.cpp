// Packed commands in the input of tc-send.
#include <utility>

#include "capture/layered.hpp"
#include "framing/ax25.hpp"
#include "framing/kiss.hpp"
#include "missions/uplink.hpp"
#include "pass/conditions/conditions.hpp"

namespace groundpipe::pass {
namespace {

struct Opened {
    std::vector<Bytes> payloads;
    std::string fault;
    std::string destination;
};

Opened open_frame(framing::Layer& layers, ByteView frame) {
    Opened opened;
    const framing::Sink sink{[&](const framing::Frame& found) {
                                 opened.payloads.push_back(to_bytes(found.payload));
                                 if (const framing::Field* field = found.find("destination")) {
                                     opened.destination = std::get<std::string>(field->value);
                                 }
                             },
                             [&](const std::string& cause) { opened.fault = cause; }};
    layers.decode(frame, sink);
    if (opened.payloads.size() > 1) {
        opened.fault = "it holds more than one";
    }
    return opened;
}

class PackedFormat final : public MessageFormat {
public:
    PackedFormat(missions::Satellite& satellite, bool strict, Notify warn)
        : satellite_(satellite),
          layering_(satellite.mission().uplink.layering),
          strict_(strict),
          warn_(std::move(warn)) {
        if (satellite.mission().uplink.is_known) {
            layers_ = layering_.make(satellite.context(framing::Side::satellite));
        }
    }

    [[nodiscard]] Bytes parse_line(std::string_view line) const override { return any_framing_->parse_line(line); }

    std::size_t raw_frame_size(ByteView bytes) override {
        const std::string_view outermost = layering_.layers.empty() ? "" : layering_.layers.back()->name;
        if (!layers_ || outermost == "space-server" || outermost == "gateway") {
            return any_framing_->raw_frame_size(bytes);
        }
        if (outermost == "kiss") {
            return std::min(as_text(bytes).find(static_cast<char>(kiss::fend), 1), bytes.size() - 1) + 1;
        }
        return capture::datagrams_are_frames(layering_) ? shortest_command(bytes) : bytes.size();
    }

    std::optional<Bytes> unwrap(ByteView frame) override {
        if (!layers_) {
            return any_framing_->unwrap(frame);
        }
        Opened opened = open_frame(*layers_, frame);
        ++frames_held_;
        if (opened.payloads.empty() && opened.fault.empty()) {
            return std::nullopt;
        }
        fragments_ = std::exchange(frames_held_, 0);
        if (opened.fault.empty()) {
            opened.fault = objection_to(opened);
        }
        is_in_layers_ = opened.fault.empty();
        if (is_in_layers_) {
            return std::move(opened.payloads[0]);
        }
        object_to(frame, opened.fault);
        fragments_ = 1;
        return to_bytes(frame);
    }

    [[nodiscard]] std::size_t fragments() const override {
        return layers_ ? fragments_ : any_framing_->fragments();
    }

    void examine(Message& message, const std::optional<Bytes>& payload) override {
        any_framing_->examine(message, payload);
        if (!payload || message.command) {
            return;
        }
        satellite_.check_route(*payload);
        const missions::FoundCommand found = find_command(satellite_, *payload);
        message.packet = to_bytes(found.bytes);
        if (is_in_layers_ && !found.definitions.empty()) {
            message.identity = std::exchange(message.label, found.label());
        }
    }

private:
    [[nodiscard]] std::string objection_to(const Opened& opened) {
        const std::optional<std::string> to = layering_.options_of("ax25").text("to");
        if (to && !opened.destination.empty() && opened.destination != ax25::Address::parse(*to).text()) {
            return fmt::format("it goes to {}, and not to {}", quote(opened.destination), *to);
        }
        const Bytes& payload = opened.payloads[0];
        const bool is_first = !std::exchange(has_seen_frame_, true);
        const bool is_known = !satellite_.commands().find(payload).empty();
        if (is_known ? is_first && is_framed_as_well(payload) : is_command(payload)) {
            throw InputError("a command is in the mission's layers twice; pipe it through tc-frame only once");
        }
        return "";
    }

    // A command of variable size is still one with a CRC after it. A long upload would meet data that ends so by
    // chance, so this is for the first frame alone, at which a second tc-frame would have been too.
    [[nodiscard]] bool is_framed_as_well(ByteView command) {
        if (satellite_.commands().find(command)[0]->fixed_size()) {
            return false;
        }
        // Layers of its own, as a script may count the frames that it sees.
        const Opened opened = open_frame(*layering_.make(satellite_.context(framing::Side::satellite)), command);
        return opened.fault.empty() && opened.payloads.size() == 1 && opened.payloads[0].size() < command.size() &&
               !satellite_.commands().find(opened.payloads[0]).empty();
    }

    [[nodiscard]] bool is_command(ByteView frame) {
        const Opened opened = open_frame(*layers_, frame);
        return opened.fault.empty() && opened.payloads.size() == 1 &&
               !satellite_.commands().find(opened.payloads[0]).empty();
    }

    [[nodiscard]] std::size_t shortest_command(ByteView bytes) {
        constexpr std::size_t longest_tried = 2048;
        if (is_command(bytes)) {
            return bytes.size();
        }
        for (std::size_t size = 1; size < std::min(bytes.size(), longest_tried); ++size) {
            if (is_command(bytes.first(size))) {
                return size;
            }
        }
        return bytes.size();
    }

    void object_to(ByteView frame, const std::string& fault) {
        const std::vector<const dictionary::Packet*> bare = satellite_.commands().find(frame);
        if (!bare.empty()) {
            throw InputError("{} is not in the mission's layers ({}); pipe it through tc-frame", names_of(bare),
                             layering_.names());
        }
        const std::string text = fmt::format(
            "a frame is not in the mission's layers ({}): {}; if that is meant, give tc-send the same --as and "
            "options as tc-frame",
            layering_.names(), fault);
        if (strict_) {
            throw InputError("{}", text);
        }
        if (warn_) {
            std::exchange(warn_, nullptr)(text);
        }
    }

    missions::Satellite& satellite_;
    const framing::Layering& layering_;
    bool strict_;
    Notify warn_;
    std::unique_ptr<MessageFormat> any_framing_ = default_message_format();
    std::unique_ptr<framing::Stack> layers_;
    std::size_t frames_held_ = 0;
    std::size_t fragments_ = 1;
    bool is_in_layers_ = true;
    bool has_seen_frame_ = false;
};

}  // namespace

std::unique_ptr<MessageFormat> make_packed_format(missions::Satellite& satellite, bool strict, Notify warn) {
    return std::make_unique<PackedFormat>(satellite, strict, std::move(warn));
}

}  // namespace groundpipe::pass
