// Answers what a project's protocol class asks about packets, definitions and COSMOS's own protocols.
#pragma once

#include "dictionary/readback.hpp"
#include "framing/kinds.hpp"

namespace groundpipe::cosmos {

class Questions {
public:
    explicit Questions(framing::Context context) : context_(std::move(context)) {}

    /// The command that the class is given, before it changes anything.
    void start(ByteView command) { command_ = to_bytes(command); }
    /// `bytes` are those that the question is about. Throws InputError.
    [[nodiscard]] dictionary::Value answer(const dictionary::Array& question, Bytes& bytes);

private:
    [[nodiscard]] dictionary::Value about_command(const dictionary::Array& question, Bytes& bytes);
    [[nodiscard]] dictionary::Value about(const dictionary::Packet& packet, const dictionary::Array& question,
                                          Bytes& bytes) const;
    [[nodiscard]] const dictionary::Packet& packet_named(const dictionary::Array& question) const;
    [[nodiscard]] dictionary::Value identify(const dictionary::Array& question, ByteView bytes) const;
    [[nodiscard]] dictionary::Value run_protocol(const dictionary::Array& question, Bytes& bytes) const;

    framing::Context context_;
    std::optional<dictionary::CommandFinder> finder_;
    Bytes command_;
};

}  // namespace groundpipe::cosmos
