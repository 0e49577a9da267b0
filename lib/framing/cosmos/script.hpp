// A project's own protocol or interface class, which runs in Ruby or Python.
#pragma once

#include "dictionary/dictionary.hpp"
#include "framing/cosmos/protocol.hpp"
#include "framing/cosmos/questions.hpp"

namespace groundpipe::cosmos {

/// The class is loaded at first use. If it cannot be, the methods throw UsageError.
class Script final : public Protocol {
public:
    struct Result {
        dictionary::Value value;
        /// What the class logged as warnings and errors.
        std::string complaints;
    };

    Script(dictionary::LinkClass klass, const framing::Context& context);

    /// For an interface: those that it adds, each as a direction, a name and arguments.
    [[nodiscard]] std::vector<std::vector<std::string>> own_protocols() const;
    [[nodiscard]] const std::string& name() const { return name_; }

    [[nodiscard]] Cutting cutting() const override { return has("read_data") ? Cutting::script : Cutting::none; }
    [[nodiscard]] bool only_sees_packets() const override { return !has("read_data"); }
    [[nodiscard]] std::unique_ptr<Stage> make_stage() const override;
    void pass_on(const framing::Frame& frame, const framing::Sink& sink) const override;
    [[nodiscard]] Result read_data(ByteView bytes) const { return call("read_data", bytes, instance_); }

    void load() const override { static_cast<void>(description()); }
    void fill(Bytes& packet) const override;
    void wrap(Bytes& data) const override;
    void written(ByteView packet, ByteView frame) const override;
    [[nodiscard]] bool has_state() const override { return true; }
    void restart() const override { instance_.reset(); }

    void open(Bytes& frame) const override;
    void unwrap(Bytes& data) const override;
    void close(Bytes& packet) const override;

private:
    [[nodiscard]] const dictionary::Array& description() const;
    [[nodiscard]] bool has(std::string_view step) const;
    /// Without an `instance`, a fresh one does it.
    [[nodiscard]] Result call(std::string_view step, ByteView bytes, std::optional<std::uint64_t> instance,
                              dictionary::Array rest = {}) const;
    [[nodiscard]] Bytes bytes_from(std::string_view step, ByteView bytes,
                                   std::optional<std::uint64_t> instance) const;
    [[nodiscard]] Bytes read_afresh(ByteView frame) const;

    dictionary::LinkClass class_;
    std::string name_;
    dictionary::Ruby& ruby_;
    mutable Questions questions_;
    mutable std::optional<std::uint64_t> instance_;
    mutable std::optional<dictionary::Array> description_;
};

/// Stands for a protocol that cannot be honoured. Any use of it throws UsageError with the `cause`.
[[nodiscard]] std::unique_ptr<Protocol> make_refusal(std::string cause);

}  // namespace groundpipe::cosmos
