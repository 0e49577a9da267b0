#pragma once

#include <algorithm>

#include "cli/inputs.hpp"
#include "cli/settings.hpp"
#include "framing/ax100.hpp"
#include "framing/csp.hpp"
#include "framing/ngham.hpp"
#include "framing/space_server.hpp"

namespace groundpipe::cli {

class LayerFlags;

enum class LayerName { space_server, csp, kiss, ax100, ngham, gateway };
enum class FrameInput { lines, raw, bits, packed_bits };

struct FrameArguments {
    Paths files;
    std::vector<LayerName> layers;
    bool decode = false;
    bool raw = false;
    bool json = false;
    FrameInput input = FrameInput::lines;
    std::optional<std::string> file;

    space_server::Options space_server;
    std::optional<std::uint8_t> first_id;
    std::optional<std::uint8_t> clear;
    csp::Options csp;
    std::optional<std::string> hmac_key_file;
    ax100::Options ax100;
    ngham::Options ngham;

    /// If set, it and the mission choose the layers, in place of `layers` and their options above.
    const LayerFlags* flags = nullptr;
    std::optional<std::string> target;

    [[nodiscard]] std::vector<LayerName> stack() const {
        return layers.empty() ? std::vector{LayerName::space_server} : layers;
    }
    [[nodiscard]] bool uses(LayerName layer) const {
        const std::vector<LayerName> all = stack();
        return std::find(all.begin(), all.end(), layer) != all.end();
    }
};

Exit run_frame(FrameArguments arguments, const Settings& settings);

}  // namespace groundpipe::cli
