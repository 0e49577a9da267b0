// One of COSMOS's protocols. Unless it is a project's own class, it keeps no state: Cutter holds the stream.
#pragma once

#include <memory>

#include "framing/cosmos/arguments.hpp"
#include "framing/cosmos/stage.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::cosmos {

inline constexpr std::size_t max_packet_size = 1U << 20U;

/// How a protocol finds the end of a packet.
enum class Cutting { none, burst, delimiter, length, definition, script };

struct Extent {
    enum class State {
        known,    ///< It has `size` bytes, which may not all be there yet.
        open,     ///< More bytes must come first.
        unknown,  ///< No definition has its IDs.
        faulty,
    };

    State state = State::open;
    std::size_t size = 0;
    std::string fault;
};

/// What stands before a packet. Most protocols share these arguments.
struct Opening {
    std::size_t discard = 0;
    Bytes sync;
    /// Whether writing supplies them.
    bool fill = false;
};

/// The methods that change bytes throw InputError.
class Protocol {
public:
    explicit Protocol(Opening opening = {}) : opening_(std::move(opening)) {}
    virtual ~Protocol() = default;

    [[nodiscard]] const Opening& opening() const { return opening_; }
    [[nodiscard]] virtual Cutting cutting() const = 0;
    /// Whether `measure` refuses most of what is no packet.
    [[nodiscard]] virtual bool is_choosy() const { return false; }
    /// How many bytes `open` takes off the end, if it does not cut.
    [[nodiscard]] virtual std::size_t stripped() const { return 0; }

    /// Reading: the frame that starts `bytes`; then its check, and its packet.
    [[nodiscard]] virtual Extent measure(ByteView bytes) const;
    virtual void open(Bytes& frame) const;
    /// What is wrong with the frame, or "". It comes before `open`.
    [[nodiscard]] virtual std::string check(ByteView /*frame*/) const { return ""; }

    /// For Cutting::script, what reads in the place of `measure`. The protocol must outlive it.
    [[nodiscard]] virtual std::unique_ptr<Stage> make_stage() const { return nullptr; }
    /// Whether it has no part in reading but `pass_on`, which is given each packet once all have read their data.
    [[nodiscard]] virtual bool only_sees_packets() const { return false; }
    virtual void pass_on(const framing::Frame& frame, const framing::Sink& sink) const { sink.accept(frame); }

    /// One class may need what another defines, so all are loaded before any writes. Throws UsageError.
    virtual void load() const {}

    /// Writing: first every protocol fills in the packet, and then every one wraps it.
    virtual void fill(Bytes& packet) const;
    virtual void wrap(Bytes& data) const;

    virtual void written(ByteView /*packet*/, ByteView /*frame*/) const {}
    /// Whether it may write one packet differently each time. `restart` makes it write as it first did.
    [[nodiscard]] virtual bool has_state() const { return false; }
    virtual void restart() const {}

    /// The satellite's side: the inverses of `wrap` and of `open`.
    virtual void unwrap(Bytes& data) const;
    virtual void close(Bytes& packet) const;

private:
    void write_sync(Bytes& data) const;

    Opening opening_;
};

/// Takes discard and sync, which always stand together.
[[nodiscard]] Opening read_opening(Arguments& arguments);

/// Each throws InputError.
[[nodiscard]] std::unique_ptr<Protocol> make_burst(Arguments& arguments, const framing::Context& context);
[[nodiscard]] std::unique_ptr<Protocol> make_length(Arguments& arguments, const framing::Context& context);
[[nodiscard]] std::unique_ptr<Protocol> make_fixed(Arguments& arguments, const framing::Context& context);
[[nodiscard]] std::unique_ptr<Protocol> make_terminated(Arguments& arguments, const framing::Context& context);
[[nodiscard]] std::unique_ptr<Protocol> make_slip(Arguments& arguments, const framing::Context& context);
[[nodiscard]] std::unique_ptr<Protocol> make_cobs(Arguments& arguments, const framing::Context& context);
[[nodiscard]] std::unique_ptr<Protocol> make_crc(Arguments& arguments, const framing::Context& context);

[[nodiscard]] std::unique_ptr<Protocol> make_ignore(Arguments& arguments, const framing::Context& context);

/// One of those above, by the name and arguments of a line; null if there is none of that name.
[[nodiscard]] std::unique_ptr<Protocol> make_protocol(std::span<const std::string> words,
                                                      const framing::Context& context);

/// LENGTH for CCSDS space packets, which also have the version 0.
[[nodiscard]] std::unique_ptr<Protocol> make_space_packets();

}  // namespace groundpipe::cosmos
