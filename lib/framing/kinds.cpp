#include "framing/kinds.hpp"

#include <algorithm>

#include "framing/cosmos/layer.hpp"

namespace groundpipe::framing {

const std::vector<Kind>& kinds() {
    static const std::vector<Kind> all{space_server_kind(), csp_kind(),  kiss_kind(), ax100_kind(), ngham_kind(),
                                       gateway_kind(),      ax25_kind(), hdlc_kind(), cosmos_kind()};
    return all;
}

std::vector<std::string_view> kind_names() {
    std::vector<std::string_view> names;
    names.reserve(kinds().size());
    for (const Kind& kind : kinds()) {
        names.push_back(kind.name);
    }
    return names;
}

const Kind& kind_named(std::string_view name) { return kinds()[index_of(name, kind_names())]; }

void Layering::add(std::string_view name) {
    if (layers.size() == max_layers) {
        throw InputError("more than the limit of {} layers", max_layers);
    }
    layers.push_back(&kind_named(name));
}

bool Layering::uses(std::string_view name) const {
    return std::ranges::any_of(layers, [&](const Kind* kind) { return kind->name == name; });
}

Options Layering::options_of(std::string_view name) const {
    const auto found = options.find(name);
    return found != options.end() ? found->second : Options();
}

std::string Layering::names() const {
    std::vector<std::string_view> all;
    all.reserve(layers.size());
    for (const Kind* kind : layers) {
        all.push_back(kind->name);
    }
    return join(all, ",");
}

std::unique_ptr<Stack> Layering::make(Context context) const {
    std::vector<std::unique_ptr<Layer>> made;
    if (layers.empty()) {
        made.push_back(cosmos::make_bare_layer(context));
    }
    for (const Kind* kind : layers) {
        made.push_back(kind->make(options_of(kind->name), context));
        context.commands = nullptr;
        context.telemetry = nullptr;
    }
    return std::make_unique<Stack>(std::move(made));
}

}  // namespace groundpipe::framing
