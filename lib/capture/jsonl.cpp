// JSON Lines from other decoders, with the packet as hex or base64.
#include <cmath>

#include "base/digest.hpp"
#include "base/json_reader.hpp"
#include "base/text.hpp"
#include "capture/formats.hpp"
#include "capture/spellings.hpp"

namespace groundpipe::capture {
namespace {

const JsonValue* first_of(const JsonValue& object, std::initializer_list<std::string_view> keys) {
    for (const std::string_view key : keys) {
        for (const JsonValue& member : object.children) {
            if (iequals(member.key, key) && !member.is_null()) {
                return &member;
            }
        }
    }
    return nullptr;
}

// A number is seconds if it is too small to be a recent time in milliseconds.
std::optional<Millis> time_of(const JsonValue* value) {
    if (value == nullptr) {
        return std::nullopt;
    }
    const double number = value->count() ? static_cast<double>(*value->count()) : value->get<double>().value_or(0);
    if (number <= 0 || number > static_cast<double>(latest_time)) {
        return parse_printed_time(value->text());
    }
    return std::llround(number < 1e11 ? number * 1000 : number);
}

std::optional<Bytes> base64_of(const JsonValue* value) {
    return value != nullptr ? parse_base64(value->text()) : std::nullopt;
}

class Jsonl final : public LineFormat {
public:
    explicit Jsonl(const Listener& listener) : listener_(listener) {}

    std::optional<std::string> read(const Line& line) override {
        if (trim(line.text).empty() || trim(line.text).starts_with('#')) {
            return std::nullopt;
        }
        const JsonValue* object = parser_.parse_object(line.text);
        if (object == nullptr) {
            return "not a whole JSON object in UTF-8";
        }
        if (const JsonValue* hex = first_of(*object, {"data_hex", "frame", "frame_hex"});
            hex != nullptr && !hex->text().empty()) {
            if (auto fault = try_parse_printed_hex(hex->text(), bytes_)) {
                return "in the frame, " + *fault;
            }
        } else if (auto decoded = base64_of(first_of(*object, {"data_base64"}))) {
            bytes_ = std::move(*decoded);
        } else {
            return "no packet: the object has no data_hex, frame or valid data_base64";
        }
        const JsonValue* station = first_of(*object, {"station", "observer", "ground_station", "station_id"});
        const std::string name = station == nullptr ? ""
                                 : station->count() ? std::to_string(*station->count())
                                                    : std::string(station->text().substr(0, 256));
        const JsonValue* time = first_of(*object, {"received", "received_at", "timestamp", "time"});
        const Origin origin{line.number, 0, time_of(time), name};
        if (time != nullptr && !time->text().empty() && !origin.received) {
            listener_.damage(unreadable_time(time->text()), {}, origin);
        }
        listener_.packet(bytes_, origin);
        return std::nullopt;
    }

private:
    const Listener& listener_;
    JsonParser parser_;
    Bytes bytes_;
};

}  // namespace

std::unique_ptr<LineFormat> make_jsonl(const Listener& listener) { return std::make_unique<Jsonl>(listener); }

bool names_a_packet(std::string_view line) {
    const std::string text = lowered(line);
    return contains(text, "\"data_hex\"") || contains(text, "\"frame\"") || contains(text, "\"frame_hex\"") ||
           contains(text, "\"data_base64\"");
}

}  // namespace groundpipe::capture
