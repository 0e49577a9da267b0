// The layers, found by name. Flags, mission files, help and completion all come from what each declares.
#pragma once

#include "framing/options.hpp"
#include "framing/stack.hpp"

namespace groundpipe::dictionary {
class Dictionary;
class Packet;
}  // namespace groundpipe::dictionary

namespace groundpipe::framing {

inline constexpr std::size_t max_layers = 16;

struct Option {
    enum class Form { value, list, path };

    std::string_view name;
    /// Empty for a flag.
    std::string_view placeholder;
    std::string_view help;
    Form form = Form::value;
};

/// The satellite reads what the ground writes, and writes what the ground reads.
enum class Side { ground, satellite };

using Definitions = std::function<std::vector<const dictionary::Packet*>()>;

/// What a layer may need from its surroundings. All but `side` may be left empty.
struct Context {
    Side side = Side::ground;
    Notify warn;
    std::function<Bytes(const std::string& path)> read_key;
    std::function<std::uint8_t()> next_tel_id;
    /// Only the innermost layer is given them, as only its payloads are packets.
    Definitions commands;
    Definitions telemetry;
    /// Where a project's own classes are found, and the targets whose folders come first.
    dictionary::Dictionary* dictionary = nullptr;
    std::vector<std::string> targets;
};

struct Kind {
    std::string_view name;
    std::vector<Option> options;
    /// Throws UsageError.
    std::unique_ptr<Layer> (*make)(const Options&, const Context&) = nullptr;
    /// It only carries frames to or from a radio, so a station's recording has it taken off.
    bool is_carrier = false;
    /// If set, whether bytes are one whole frame of it. Otherwise only decoding can tell.
    bool (*is_frame)(ByteView) = nullptr;
};

[[nodiscard]] const std::vector<Kind>& kinds();
[[nodiscard]] std::vector<std::string_view> kind_names();
/// Throws InputError with the nearest name.
[[nodiscard]] const Kind& kind_named(std::string_view name);

/// Which layers, innermost first, and the options of each by its name.
struct Layering {
    std::vector<const Kind*> layers;
    std::map<std::string_view, Options> options;
    /// Whether a recording of a frame at a time may hold packets without them.
    bool may_be_absent = false;

    /// Throws InputError.
    void add(std::string_view name);
    [[nodiscard]] bool uses(std::string_view name) const;
    [[nodiscard]] Options options_of(std::string_view name) const;
    /// Such as "ax25,kiss".
    [[nodiscard]] std::string names() const;
    /// With no layers, a frame is its payload. Throws UsageError.
    [[nodiscard]] std::unique_ptr<Stack> make(Context context) const;
};

[[nodiscard]] Kind space_server_kind();
[[nodiscard]] Kind csp_kind();
[[nodiscard]] Kind kiss_kind();
[[nodiscard]] Kind ax100_kind();
[[nodiscard]] Kind ngham_kind();
[[nodiscard]] Kind gateway_kind();
[[nodiscard]] Kind ax25_kind();
[[nodiscard]] Kind hdlc_kind();
[[nodiscard]] Kind cosmos_kind();

}  // namespace groundpipe::framing
