#pragma once

#include <array>
#include <bitset>

#include "capture/reader.hpp"
#include "cts1/decoder.hpp"
#include "cts1/reassembler.hpp"
#include "dictionary/fields.hpp"
#include "dictionary/identify.hpp"
#include "missions/missions.hpp"

namespace groundpipe::missions {
struct Mission;
class PacketFinder;
}  // namespace groundpipe::missions

namespace groundpipe::pass {

enum class RecordType {
    response,
    log,
    file_chunk,
    beacon,
    beacon_extended,
    beacon_peripheral,
    gnss_sample,
    telemetry,
    command,
    unknown,
    error
};

/// In the order of the enumerators.
inline const std::vector<std::string_view> record_type_names{
    "response",  "log",     "file_chunk", "beacon", "beacon_extended", "beacon_peripheral", "gnss_sample",
    "telemetry", "command", "unknown",    "error"};
inline constexpr std::size_t record_type_count = static_cast<std::size_t>(RecordType::error) + 1;
using RecordTypes = std::bitset<record_type_count>;

struct InterpreterOptions {
    std::optional<Mission> mission;
    /// If set, this target's definitions describe every packet from its first byte.
    std::string target;
    /// Takes packets for built commands rather than telemetry.
    bool commands = false;
    cts1::CrcPolicy crc = cts1::CrcPolicy::automatic;
    dictionary::Form form = dictionary::Form::converted;
    bool reassemble = true;
    RecordTypes types = RecordTypes().set();
    /// If set, the records for which it holds are counted but left out.
    std::function<bool(const cts1::Record&)> is_copy;
    /// If set, it takes the place of the built-in `mission`, which then only says how file chunks are laid out.
    const missions::Mission* description = nullptr;
};

/// Turns what a capture reader finds into JSON Lines.
class Interpreter {
public:
    /// `written` is called after each record has been appended to `out`.
    Interpreter(dictionary::Dictionary& dictionary, InterpreterOptions options, Buffer& out,
                std::function<void()> written);
    Interpreter(const Interpreter&) = delete;
    Interpreter& operator=(const Interpreter&) = delete;
    ~Interpreter();

    [[nodiscard]] const missions::PacketFinder& finder() const { return *finder_; }
    [[nodiscard]] const capture::Listener& listener() const { return listener_; }
    /// The name that error records give as their place.
    void set_file(std::string name) {
        file_ = std::move(name);
        first_damage_.clear();
    }
    void finish() { reassembler_.finish(); }

    /// Of packets and other items read, by type; they add up to the input.
    [[nodiscard]] const std::array<std::size_t, record_type_count>& counts() const { return counts_; }
    [[nodiscard]] std::size_t incomplete_responses() const { return incomplete_; }
    /// How many records were written with `extra`.
    [[nodiscard]] std::size_t overlong_packets() const { return overlong_; }
    /// Whether a packet was unknown, or was given a definition that has no IDs.
    [[nodiscard]] bool met_packet_without_ids() const { return met_packet_without_ids_; }
    /// The names that can appear under `fields` in records of the chosen types.
    [[nodiscard]] std::vector<std::string> field_names() const;
    /// The cause of the first error record since set_file.
    [[nodiscard]] const std::string& first_damage() const { return first_damage_; }

private:
    void take_packet(ByteView packet, const cts1::Origin& origin);
    void take_record(const cts1::Record& record);
    void take_frame(const framing::Frame& frame, const cts1::Origin& origin);
    /// `frame` is null unless it came out of named layers.
    void take_other(ByteView packet, const cts1::Origin& origin, const framing::Frame* frame);
    void take_defined(const dictionary::Match& match, ByteView packet, const cts1::Origin& origin);
    void add_headers(const framing::Frame& frame, std::string_view group);
    bool open(RecordType type, const cts1::Record& record);
    [[nodiscard]] bool is_copy(const cts1::Record& record) const;
    void take_part(const cts1::Record& record);
    void take_joined(const cts1::Record& record);
    void write(const cts1::Record& record);
    void write_beacon(const cts1::Beacon& beacon);
    void close();

    InterpreterOptions options_;
    JsonWriter json_;
    std::function<void()> written_;
    std::string file_;
    /// Whether packets with CTS-SAT-1's header are decoded as such.
    bool cts1_;
    std::vector<const dictionary::Packet*> beacon_packets_;
    dictionary::Identifier beacons_;
    std::unique_ptr<missions::PacketFinder> finder_;
    /// The JSON members that show the headers around the packet in hand.
    Buffer headers_;
    dictionary::FieldWriter fields_;
    cts1::Decoder decoder_;
    cts1::Reassembler reassembler_;
    capture::Listener listener_;
    std::array<std::size_t, record_type_count> counts_{};
    std::size_t incomplete_ = 0;
    std::size_t overlong_ = 0;
    bool met_packet_without_ids_ = false;
    std::string first_damage_;
};

}  // namespace groundpipe::pass
