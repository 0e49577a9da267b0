#include "capture/layered.hpp"

#include "capture/formats.hpp"
#include "capture/sniffer.hpp"
#include "framing/bits.hpp"
#include "framing/cosmos/layer.hpp"

namespace groundpipe::capture {
namespace {

using framing::Damage;
using framing::Frame;
using framing::Sink;

class LayeredReader final : public Reader {
public:
    LayeredReader(Format format, const framing::Layering& layering, const framing::Context& context,
                  const Listener& listener)
        : format_(format), layering_(layering), listener_(listener), stack_(layering.make(context)) {
        stack_->check_reading();
        if (format == Format::automatic) {
            sniffer_.emplace(layering, context);
        } else if (format == Format::ccsds) {
            space_packets_ =
                cosmos::make_space_packet_layer(layering.layers.empty() ? context : framing::Context{});
        } else if (format == Format::bits || format == Format::packed_bits) {
            // Throws if the outermost layer cannot search bits.
            stack_->search_bits({}, 0, stream_sink_);
        } else if (format == Format::raw) {
            start_stream();
        } else {
            start_recording(format);
        }
    }

    void feed(ByteView bytes) override {
        if (sniffer_) {
            bytes = bytes.subspan(sniffer_->feed(bytes));
            if (!sniffer_->form()) {
                return;
            }
            follow_sniffer();
        }
        pass_on(bytes);
    }

    void feed_datagram(ByteView datagram) override {
        const bool may_be_frame = format_ == Format::automatic || format_ == Format::raw;
        if (may_be_frame && datagrams_are_frames(layering_)) {
            take_frame(datagram, {}, layering_.layers.size());
        } else {
            feed(datagram);
        }
    }

    void idle() override {
        conclude_sniffing();
        if (recording_) {
            recording_->idle();
        } else if (space_packets_) {
            space_packets_->idle(packets_sink_);
        } else if (stack_->delimits()) {
            stack_->idle(stream_sink_);
        } else {
            stack_->finish(stream_sink_);
        }
    }

    void finish() override {
        // A station may save each frame as a file of its own.
        const bool is_lone_frame = sniffer_ && !sniffer_->held().empty() && ends_in_kiss();
        if (is_lone_frame) {
            sniffer_->conclude();
        }
        if (is_lone_frame && sniffer_->form() == Sniffer::Form::stream) {
            take_frame(sniffer_->held(), {}, layering_.layers.size());
            sniffer_.reset();
        }
        conclude_sniffing();
        if (recording_) {
            recording_->finish();
        }
        if (space_packets_) {
            space_packets_->finish(packets_sink_);
        }
        stack_->finish(stream_sink_);
    }

private:
    [[nodiscard]] bool ends_in_kiss() const {
        return !layering_.layers.empty() && layering_.layers.back()->name == "kiss";
    }

    void conclude_sniffing() {
        if (sniffer_ && !sniffer_->held().empty()) {
            sniffer_->conclude();
            follow_sniffer();
        }
    }

    void follow_sniffer() {
        if (sniffer_->form() == Sniffer::Form::stream) {
            start_stream();
        } else {
            start_recording(sniffer_->form() == Sniffer::Form::kiss ? Format::kiss : Format::automatic);
        }
        pass_on(sniffer_->held());
        sniffer_.reset();
    }

    // The reader of KISS recordings also knows their times.
    void start_stream() {
        if (ends_in_kiss()) {
            start_recording(Format::kiss);
        }
    }

    void start_recording(Format format) {
        layers_left_ = layering_.layers.size() - (format == Format::kiss && ends_in_kiss() ? 1 : 0);
        recording_ = make_plain_reader(format, frames_);
    }

    void pass_on(ByteView bytes) {
        try {
            if (recording_) {
                recording_->feed(bytes);
            } else if (space_packets_) {
                space_packets_->search(bytes, packets_sink_);
            } else if (format_ == Format::bits) {
                const std::size_t count = framing::pack_bits(bytes, bits_);
                stack_->search_bits(bits_, count, stream_sink_);
            } else {
                stack_->search(bytes, stream_sink_);
            }
        } catch (const InputError& fault) {
            listener_.damage(fault.what(), bytes.first(std::min(bytes.size(), most_noise_shown)), {.byte = fed_});
        }
        fed_ += bytes.size();
    }

    // Takes off the innermost `count` layers, less the carriers that are no longer there.
    void take_frame(ByteView bytes, const Origin& origin, std::size_t count) {
        if (layering_.may_be_absent && recording_ && !is_in_layers(bytes)) {
            count = 0;
        }
        while (count > 0 && !try_layers(bytes, origin, count)) {
            --count;
        }
        if (count == 0) {
            deliver({bytes, {}}, origin);
        }
    }

    bool is_in_layers(ByteView bytes) {
        bool is_whole = true;
        stack_->decode(bytes, {[](const Frame&) {}, [&](const std::string&) { is_whole = false; }});
        return is_whole;
    }

    bool try_layers(ByteView bytes, const Origin& origin, std::size_t count) {
        const framing::Kind& outermost = *layering_.layers[count - 1];
        if (outermost.is_frame != nullptr && !outermost.is_frame(bytes)) {
            return false;
        }
        bool is_there = true;
        const auto accept = [&](const Frame& frame) { deliver(frame, origin); };
        const auto damage = [&](const Damage& found) { listener_.damage(found.cause, found.bytes, origin); };
        const auto refuse = [&](const std::string& cause) {
            is_there = !outermost.is_carrier || cause != framing::no_frame_found;
            if (is_there) {
                damage({cause, bytes});
            }
        };
        stack_->decode_inner(count, bytes, {accept, refuse, damage});
        return is_there;
    }

    void deliver(const Frame& frame, const Origin& origin) const {
        // Some protocols give an empty packet between two marks.
        if (frame.payload.empty() && frame.fields.empty()) {
            return;
        }
        if (listener_.frame) {
            listener_.frame(frame, origin);
        } else {
            listener_.packet(frame.payload, origin);
        }
    }

    [[nodiscard]] Sink sink_for(std::function<void(const Frame&)> accept) const {
        return {
            std::move(accept), [this](const std::string& cause) { listener_.damage(cause, {}, {.byte = fed_}); },
            [this](const Damage& found) { listener_.damage(found.cause, found.bytes, {.byte = found.offset}); }};
    }

    Format format_;
    framing::Layering layering_;
    const Listener& listener_;
    std::unique_ptr<framing::Stack> stack_;
    Sink stream_sink_ = sink_for([this](const Frame& frame) { deliver(frame, {.byte = frame.offset}); });
    std::uint64_t fed_ = 0;
    Bytes bits_;
    std::optional<Sniffer> sniffer_;

    std::unique_ptr<framing::Layer> space_packets_;
    Sink packets_sink_ = sink_for(
        [this](const Frame& frame) { take_frame(frame.payload, {.byte = frame.offset}, layering_.layers.size()); });

    std::size_t layers_left_ = 0;
    Listener frames_{[this](ByteView frame, const Origin& origin) { take_frame(frame, origin, layers_left_); },
                     [this](const auto& record) { listener_.record(record); }};
    std::unique_ptr<Reader> recording_;
};

}  // namespace

std::unique_ptr<Reader> make_layered_reader(Format format, const framing::Layering& layering,
                                            const framing::Context& context, const Listener& listener) {
    return std::make_unique<LayeredReader>(format, layering, context, listener);
}

}  // namespace groundpipe::capture
