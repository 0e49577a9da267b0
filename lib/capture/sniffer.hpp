// Tells a stream in known layers from a recording of its frames, by the first bytes.
#pragma once

#include "base/lines.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::capture {

class Sniffer {
public:
    enum class Form { stream, kiss, text };

    Sniffer(const framing::Layering& layering, const framing::Context& context);

    /// Returns how many of the bytes it has taken, which is all unless it has found the form.
    std::size_t feed(ByteView bytes);
    /// No more bytes are to be waited for.
    void conclude();

    [[nodiscard]] std::optional<Form> form() const { return form_; }
    [[nodiscard]] ByteView held() const { return held_; }

private:
    void examine();
    void examine_kiss();
    void examine_line(std::string_view line);
    [[nodiscard]] bool is_frame(ByteView bytes) const;

    framing::Layering layering_;
    framing::Context context_;
    bool ends_in_kiss_;
    Bytes held_;
    std::size_t line_start_ = 0;
    std::optional<Form> form_;
};

}  // namespace groundpipe::capture
