#include "framing/cosmos/layer.hpp"

#include "dictionary/readback.hpp"
#include "framing/cosmos/chain.hpp"
#include "framing/cosmos/cutter.hpp"

namespace groundpipe::cosmos {
namespace {

using framing::Context;
using framing::Sink;
using Packets = std::vector<const dictionary::Packet*>;

Packets list(const framing::Definitions& definitions) { return definitions ? definitions() : Packets{}; }

template <typename Step>
std::vector<Bytes> one_frame(std::string_view name, Step step) {
    try {
        return {step()};
    } catch (const InputError& fault) {
        throw InputError("{}: {}", name, fault.what());
    }
}

class GroundLayer final : public framing::Layer {
public:
    GroundLayer(std::string_view name, Chain chain, Context context)
        : name_(name), chain_(std::move(chain)), context_(std::move(context)) {}

    std::vector<Bytes> encode(ByteView payload) override {
        framing::check_size(name_, payload.size(), 0, max_packet_size);
        return one_frame(name_, [&] { return chain_.write(payload); });
    }

    void decode(ByteView frame, const Sink& sink) override {
        stages().front()->take_whole(frame, onward(0, sink));
        for (std::size_t index = 1; index < stages_.size(); ++index) {
            // A class may be joining frames.
            if (std::ranges::find(scripted_, index) == scripted_.end()) {
                stages_[index]->finish(onward(index, sink));
            }
        }
    }

    void search(ByteView bytes, const Sink& sink) override { stages().front()->feed(bytes, onward(0, sink)); }
    void idle(const Sink& sink) override { stages().front()->idle(onward(0, sink)); }

    void finish(const Sink& sink) override {
        for (std::size_t index = 0; index < stages_.size(); ++index) {
            stages_[index]->finish(onward(index, sink));
        }
    }

    void check_reading() override { static_cast<void>(chain_.readers()); }
    [[nodiscard]] bool delimits() const override { return chain_.delimits(); }

private:
    // Made at first use, since only reading needs the definitions of telemetry.
    std::vector<std::unique_ptr<Stage>>& stages() {
        if (stages_.empty()) {
            make_stages();
        }
        return stages_;
    }

    // Each protocol that cuts is taken together with those after it that do not.
    void make_stages() {
        const std::vector<const Protocol*> readers = readers_with_bursts();
        packet_readers_ = chain_.packet_readers();
        for (auto cutter = readers.begin(); cutter != readers.end();) {
            const auto next = std::find_if(cutter + 1, readers.end(),
                                           [](const Protocol* each) { return each->cutting() != Cutting::none; });
            if ((*cutter)->cutting() == Cutting::script) {
                scripted_.push_back(stages_.size());
                stages_.push_back((*cutter)->make_stage());
            } else {
                const Packets packets = next == readers.end() ? packets_for(**cutter) : Packets{};
                stages_.push_back(std::make_unique<Cutter>(name_, Judge(**cutter, {cutter + 1, next}, packets)));
            }
            cutter = next;
        }
    }

    // A protocol that does not cut needs one of ours before it that does.
    std::vector<const Protocol*> readers_with_bursts() {
        Arguments none({});
        burst_ = make_burst(none, context_);
        std::vector<const Protocol*> readers;
        for (const Protocol* reader : chain_.readers()) {
            const bool has_cutter = !readers.empty() && readers.back()->cutting() != Cutting::script;
            if (reader->cutting() == Cutting::none && !has_cutter) {
                readers.push_back(burst_.get());
            }
            readers.push_back(reader);
        }
        return readers.empty() ? std::vector<const Protocol*>{burst_.get()} : readers;
    }

    // A recording may hold commands too, but they must not pass for telemetry where IDs alone give the length.
    [[nodiscard]] Packets packets_for(const Protocol& cutter) const {
        Packets packets = list(context_.telemetry);
        if (cutter.cutting() == Cutting::length || packets.empty()) {
            const Packets commands = list(context_.commands);
            packets.insert(packets.begin(), commands.begin(), commands.end());
        }
        return packets;
    }

    // The sink of a stage; those past the last stage are the packet readers.
    Sink onward(std::size_t index, const Sink& sink) {
        const std::size_t stage_count = stages().size();
        if (index + 1 == stage_count + packet_readers_.size()) {
            return sink;
        }
        const auto pass_on = [this, next = index + 1, &sink](const framing::Frame& frame) {
            if (next >= stages_.size()) {
                packet_readers_[next - stages_.size()]->pass_on(frame, onward(next, sink));
            } else if (stages_[next]->wants_whole_frames()) {
                stages_[next]->take_whole(frame.payload, onward(next, sink));
            } else {
                stages_[next]->feed(frame.payload, onward(next, sink));
            }
        };
        return {pass_on, sink.refuse, sink.damage};
    }

    std::string_view name_;
    Chain chain_;
    Context context_;
    std::unique_ptr<Protocol> burst_;
    std::vector<std::unique_ptr<Stage>> stages_;
    std::vector<std::size_t> scripted_;
    std::vector<const Protocol*> packet_readers_;
};

class SatelliteLayer final : public framing::Layer {
public:
    SatelliteLayer(Chain chain, framing::Definitions commands)
        : chain_(std::move(chain)), commands_(std::move(commands)) {}

    std::vector<Bytes> encode(ByteView payload) override {
        return one_frame("cosmos", [&] { return chain_.write_as_satellite(payload); });
    }

    void decode(ByteView frame, const Sink& sink) override {
        Bytes packet;
        try {
            packet = chain_.read_as_satellite(frame);
        } catch (const InputError& fault) {
            sink.report({fmt::format("cosmos: {}", fault.what()), frame});
            return;
        }
        sink.accept({packet, {}});
    }

    // What the ground writes need not show where it ends, so a frame is whatever reads as a command.
    void search(ByteView bytes, const Sink& sink) override {
        append(stream_, bytes);
        while (const std::size_t size = first_frame_size()) {
            decode(ByteView(stream_).first(size), sink);
            stream_.erase(stream_.begin(), stream_.begin() + static_cast<std::ptrdiff_t>(size));
        }
        if (stream_.size() > framing::max_frame_size) {
            finish(sink);
        }
    }

    void idle(const Sink& sink) override { finish(sink); }

    void finish(const Sink& sink) override {
        if (!stream_.empty()) {
            decode(std::exchange(stream_, {}), sink);
        }
    }

    [[nodiscard]] bool delimits() const override { return chain_.delimits(); }

private:
    [[nodiscard]] bool is_frame(ByteView bytes) {
        if (!finder_) {
            finder_.emplace(list(commands_));
        }
        try {
            const Bytes packet = chain_.read_as_satellite(bytes);
            return !commands_ || !finder_->find(packet).empty();
        } catch (const InputError&) {
            return false;
        }
    }

    [[nodiscard]] std::size_t first_frame_size() {
        constexpr std::size_t longest_tried = 2048;
        if (stream_.empty() || is_frame(stream_)) {
            return stream_.size();
        }
        for (std::size_t size = 1; size < std::min(stream_.size(), longest_tried); ++size) {
            if (is_frame(ByteView(stream_).first(size))) {
                return size;
            }
        }
        return 0;
    }

    Chain chain_;
    framing::Definitions commands_;
    std::optional<dictionary::CommandFinder> finder_;
    Bytes stream_;
};

std::unique_ptr<framing::Layer> layer_of(Chain chain, const Context& context) {
    if (context.side == framing::Side::satellite) {
        return std::make_unique<SatelliteLayer>(std::move(chain), context.commands);
    }
    return std::make_unique<GroundLayer>("cosmos", std::move(chain), context);
}

std::unique_ptr<framing::Layer> make_layer(const framing::Options& given, const Context& context) {
    if (!given.has("protocol")) {
        throw UsageError(
            "the layer cosmos needs its protocols; give --protocol, as in --protocol 'LENGTH 32 16 7'");
    }
    Chain chain;
    given.read("protocol", [&](const std::string& line) { chain.add(line, context); });
    return layer_of(std::move(chain), context);
}

}  // namespace

std::unique_ptr<framing::Layer> make_bare_layer(const Context& context) { return layer_of({}, context); }

std::unique_ptr<framing::Layer> make_space_packet_layer(const Context& context) {
    Chain chain;
    chain.add_reader(make_space_packets());
    return std::make_unique<GroundLayer>("ccsds", std::move(chain), context);
}

}  // namespace groundpipe::cosmos

namespace groundpipe::framing {

Kind cosmos_kind() {
    return {"cosmos",
            {{"protocol", "'NAME ARG...'",
              "LENGTH, TERMINATED, FIXED, BURST, CRC, SLIP, COBS or a class, or a PROTOCOL line, as in COSMOS; "
              "repeatable",
              Option::Form::list}},
            cosmos::make_layer};
}

}  // namespace groundpipe::framing
