// All integers are big-endian.
// COSMOS 4: a header of 128 bytes. An entry is flags, [u32 length, extra], u32 seconds, u32 microseconds, the
// target's and the packet's names after a u8 length each, and the data after a u32 length. COSMOS 2 has no flags.
// OpenC3: a header of 8 bytes. An entry is a u32 length, u16 flags with its type on top, and a body.
#include "capture/cosmos_log.hpp"

#include <array>
#include <utility>

#include "base/text.hpp"
#include "framing/layer.hpp"

namespace groundpipe::capture {
namespace {

enum class Version { two, four, five };

constexpr std::array<std::string_view, 3> marks{"COSMOS2_", "COSMOS4_", "COSMOS5_"};
constexpr std::size_t old_header_size = 128;
constexpr std::size_t hash_size = 32;
constexpr std::size_t most_shown = 4096;
constexpr std::size_t longest_name = 255;

// Thrown while an entry is not all there.
struct Unfinished {};

class Cursor {
public:
    explicit Cursor(ByteView bytes) : bytes_(bytes) {}

    ByteView take(std::size_t count) {
        if (count > max_log_entry) {
            throw InputError("a length of {} bytes is over the limit of {}", count, max_log_entry);
        }
        if (count > bytes_.size() - taken_) {
            throw Unfinished();
        }
        return bytes_.subspan(std::exchange(taken_, taken_ + count), count);
    }

    template <typename T>
    T number() {
        return load<T>(take(sizeof(T)), 0, std::endian::big);
    }

    ByteView rest() { return take(bytes_.size() - taken_); }
    [[nodiscard]] std::size_t taken() const { return taken_; }

private:
    ByteView bytes_;
    std::size_t taken_ = 0;
};

struct Logged {
    std::string target;
    std::string packet;
    bool is_command = false;
    bool is_stored = false;
    std::optional<Millis> time;
    Millis received = 0;
    ByteView data;
};

std::string name_in(ByteView bytes) {
    const std::string_view name = as_text(bytes);
    if (name.size() > longest_name || std::ranges::any_of(name, is_control)) {
        throw InputError("an entry has no proper name");
    }
    return std::string(name);
}

Millis from_nanoseconds(std::uint64_t time) { return static_cast<Millis>(time / 1'000'000); }

class CosmosLog final : public Reader {
public:
    explicit CosmosLog(const Listener& listener) : listener_(listener) {}

    void feed(ByteView bytes) override {
        append(buffer_, bytes);
        std::size_t position = 0;
        while (const std::size_t size = step(ByteView(buffer_).subspan(position))) {
            position += size;
            offset_ += size;
        }
        buffer_.erase(buffer_.begin(), buffer_.begin() + static_cast<std::ptrdiff_t>(position));
    }

    void finish() override {
        if (fault_.empty() && !buffer_.empty()) {
            lose_place("the log ends in the middle of an entry");
        }
        skip(std::exchange(buffer_, {}));
        report_skipped();
    }

private:
    // Returns how many bytes it has dealt with.
    std::size_t step(ByteView bytes) {
        if (bytes.empty() || (bytes.size() < log_mark_size && may_start_log(bytes))) {
            return 0;
        }
        Cursor cursor(bytes);
        try {
            if (may_start_log(bytes)) {
                read_header(cursor);
            } else if (!version_) {
                return skip_to_mark(bytes);
            } else if (version_ == Version::five) {
                read_entry(cursor);
            } else {
                read_old_entry(cursor);
            }
        } catch (const Unfinished&) {
            return 0;
        } catch (const InputError& fault) {
            lose_place(fault.what());
            return skip_to_mark(bytes);
        }
        return cursor.taken();
    }

    // Nothing marks an entry, so after damage only the header of a further log can be trusted.
    void lose_place(const std::string& cause) {
        fault_ = cause;
        skipped_from_ = offset_;
        version_.reset();
    }

    std::size_t skip_to_mark(ByteView bytes) {
        if (fault_.empty()) {
            lose_place("this is not a COSMOS packet log");
        }
        const std::size_t count = std::min(as_text(bytes).find('C', 1), bytes.size());
        skip(bytes.first(count));
        return count;
    }

    void skip(ByteView bytes) {
        skipped_ += bytes.size();
        append(first_skipped_, bytes.first(std::min(bytes.size(), most_shown - first_skipped_.size())));
    }

    void report_skipped() {
        if (!fault_.empty()) {
            const std::string cause = fmt::format("{}; {} skipped", std::exchange(fault_, ""),
                                                  count_of(std::exchange(skipped_, 0), "byte"));
            listener_.damage(cause, std::exchange(first_skipped_, {}), {.byte = skipped_from_});
        }
    }

    void read_header(Cursor& cursor) {
        const auto version =
            static_cast<Version>(std::ranges::find(marks, as_text(cursor.take(log_mark_size))) - marks.begin());
        has_commands_ =
            version != Version::five && as_text(cursor.take(old_header_size - log_mark_size)).starts_with("CMD");
        report_skipped();
        version_ = version;
        targets_.clear();
        packets_.clear();
        has_named_decoded_ = false;
    }

    void read_old_entry(Cursor& cursor) {
        constexpr unsigned stored = 0x80;
        constexpr unsigned extra = 0x40;
        const unsigned flags = version_ == Version::four ? cursor.number<std::uint8_t>() : 0;
        if ((flags & ~(stored | extra)) != 0) {
            throw InputError("an entry has the unknown flags {:02x}", flags);
        }
        if ((flags & extra) != 0) {
            cursor.take(cursor.number<std::uint32_t>());
        }
        Logged logged{.is_command = has_commands_, .is_stored = (flags & stored) != 0};
        logged.received = Millis{cursor.number<std::uint32_t>()} * 1000;
        const auto micros = cursor.number<std::uint32_t>();
        if (micros >= 1'000'000) {
            throw InputError("an entry has no proper time");
        }
        logged.received += micros / 1000;
        logged.target = name_in(cursor.take(cursor.number<std::uint8_t>()));
        logged.packet = name_in(cursor.take(cursor.number<std::uint8_t>()));
        logged.data = cursor.take(cursor.number<std::uint32_t>());
        deliver(logged);
    }

    void read_entry(Cursor& cursor) {
        Cursor body(cursor.take(cursor.number<std::uint32_t>()));
        try {
            read_body(body);
        } catch (const Unfinished&) {
            throw InputError("an entry is too short for its type");
        }
    }

    void read_body(Cursor& body) {
        enum Type : unsigned { target = 1, packet, raw, decoded, marker, key_map };
        const unsigned flags = body.number<std::uint16_t>();
        const unsigned type = flags >> 12U;
        if (type == target) {
            declare(targets_, declared_name(body, flags));
        } else if (type == packet) {
            const std::string& owner = numbered(targets_, body);
            declare(packets_, std::pair(owner, declared_name(body, flags)));
        } else if (type == raw) {
            read_packet(body, flags);
        } else if (type == decoded && !std::exchange(has_named_decoded_, true)) {
            listener_.damage("this log holds decoded values, which are not read; give the raw log", {},
                             {.byte = offset_});
        } else if (type != decoded && type != marker && type != key_map) {
            throw InputError("an entry has the unknown type {}", type);
        }
    }

    static std::string declared_name(Cursor& body, unsigned flags) {
        constexpr unsigned hashed = 0x0200;
        const ByteView rest = body.rest();
        return name_in(rest.first(rest.size() - std::min(rest.size(), (flags & hashed) != 0 ? hash_size : 0)));
    }

    template <typename Name>
    static void declare(std::vector<Name>& names, Name name) {
        if (names.size() == max_log_names) {
            throw InputError("the log has more than the limit of {} names", max_log_names);
        }
        names.push_back(std::move(name));
    }

    template <typename Name>
    static const Name& numbered(const std::vector<Name>& names, Cursor& body) {
        const auto number = body.number<std::uint16_t>();
        if (number >= names.size()) {
            throw InputError("an entry has the number {}, which the log has not declared", number);
        }
        return names[number];
    }

    void read_packet(Cursor& body, unsigned flags) {
        enum Flag : unsigned { command = 0x0800, stored = 0x0400, extra = 0x0080, received = 0x0040 };
        const auto& [target, packet] = numbered(packets_, body);
        Logged logged{target, packet, (flags & command) != 0, (flags & stored) != 0};
        logged.time = from_nanoseconds(body.number<std::uint64_t>());
        logged.received = (flags & received) != 0 ? from_nanoseconds(body.number<std::uint64_t>()) : *logged.time;
        if ((flags & extra) != 0) {
            body.take(body.number<std::uint32_t>());
        }
        logged.data = body.rest();
        deliver(logged);
    }

    void deliver(const Logged& logged) const {
        const Origin origin{.byte = offset_, .received = logged.received};
        if (!listener_.frame) {
            listener_.packet(logged.data, origin);
            return;
        }
        framing::Frame frame{logged.data, {}, offset_};
        // That is COSMOS's name for what it could not identify, which today's definitions may.
        if (!logged.packet.empty() && logged.packet != "UNKNOWN") {
            frame.fields = {{framing::target_field, logged.target}, {framing::packet_field, logged.packet}};
        }
        if (logged.is_command) {
            frame.fields.push_back({framing::command_field, 1U});
        }
        if (logged.is_stored) {
            frame.fields.push_back({stored_field, 1U});
        }
        if (logged.time) {
            frame.fields.push_back({time_field, static_cast<std::uint64_t>(*logged.time)});
        }
        listener_.frame(frame, origin);
    }

    const Listener& listener_;
    Bytes buffer_;
    std::uint64_t offset_ = 0;
    std::optional<Version> version_;
    bool has_commands_ = false;
    bool has_named_decoded_ = false;
    std::vector<std::string> targets_;
    std::vector<std::pair<std::string, std::string>> packets_;

    std::string fault_;
    std::uint64_t skipped_ = 0;
    std::uint64_t skipped_from_ = 0;
    Bytes first_skipped_;
};

}  // namespace

bool may_start_log(ByteView bytes) {
    const std::string_view start = as_text(bytes).substr(0, log_mark_size);
    return std::ranges::any_of(marks, [&](std::string_view mark) { return mark.starts_with(start); });
}

std::unique_ptr<Reader> make_cosmos_log(const Listener& listener) { return std::make_unique<CosmosLog>(listener); }

}  // namespace groundpipe::capture
