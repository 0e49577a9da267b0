// Cuts a stream into packets, finds its way back after damage, and says what it skipped.
#pragma once

#include "framing/cosmos/judge.hpp"
#include "framing/cosmos/stage.hpp"

namespace groundpipe::cosmos {

class Cutter final : public Stage {
public:
    /// `name` opens each message.
    Cutter(std::string_view name, Judge judge) : name_(name), judge_(std::move(judge)) {}

    void feed(ByteView bytes, const framing::Sink& sink) override;
    void take_whole(ByteView bytes, const framing::Sink& sink) override;
    void idle(const framing::Sink& sink) override;
    void finish(const framing::Sink& sink) override;
    [[nodiscard]] bool wants_whole_frames() const override { return cuts_at_pauses(); }

private:
    enum class State {
        in_step,
        searching,  ///< The place is lost, and no sync pattern can show it.
        overlong,   ///< Inside a frame that is over the limit.
    };

    void run(const framing::Sink& sink);
    /// Each returns whether it got further.
    bool step(const framing::Sink& sink);
    bool search();
    bool find_sync();
    bool take_burst(const framing::Sink& sink);
    bool take_unknown(const framing::Sink& sink);
    bool take_partial(std::size_t size, const framing::Sink& sink);
    bool take_frame(std::size_t size, const framing::Sink& sink);

    [[nodiscard]] std::optional<std::size_t> swallowed_frame(std::size_t size) const;
    [[nodiscard]] ByteView rest() const { return ByteView(buffer_).subspan(position_); }
    [[nodiscard]] std::uint64_t offset() const { return dropped_ + position_; }
    [[nodiscard]] bool cuts_at_pauses() const { return judge_.cutter().cutting() == Cutting::burst; }
    [[nodiscard]] bool cuts_by_size() const;
    void skip(std::size_t count);
    void lose_step();
    void report(std::string_view cause, std::size_t size, const framing::Sink& sink);
    void report_skipped(const framing::Sink& sink);

    std::string_view name_;
    Judge judge_;
    State state_ = State::in_step;
    bool at_end_ = false;
    bool is_whole_ = false;
    bool any_delivered_ = false;
    Bytes buffer_;
    std::size_t position_ = 0;
    std::uint64_t dropped_ = 0;
    Bytes packet_;

    /// Where the last damaged frame ended, if its length was right. Up to there, nothing is reported again.
    std::uint64_t damage_end_ = 0;
    std::uint64_t skipped_ = 0;
    std::uint64_t skipped_from_ = 0;
    Bytes first_skipped_;
};

}  // namespace groundpipe::cosmos
