#pragma once

#include <exadevs/blocks/detail/definitions.hpp>
#include <exadevs/blocks/detail/makers.hpp>
#include <exadevs/ddml/detail/native_body.hpp>

// Shorthand for the definitions of the blocks.
namespace exadevs::blocks::detail::define {

using ddml::NativeParameter;
using ddml::NativePort;
using Form = NativeParameter::Form;

/// In the place of a default.
inline constexpr const char* required = "(required)";

NativeParameter value(const char* name, const char* default_value, const char* help,
                      Form form = Form::value);
NativeParameter text(const char* name, const char* default_value, const char* help);
NativeParameter formula(const char* name, const char* default_value, const char* help,
                        std::vector<std::string> arguments = {"value"});
/// How many ports each name that ends in `-k` stands for.
NativeParameter port_count(const char* name, const char* help);
/// These, and `dt`, `start` and `limit`.
std::vector<NativeParameter> periodic(std::vector<NativeParameter> own);

NativePort any(const char* name, const char* help);
NativePort number(const char* name, const char* help);
NativePort integer(const char* name, const char* help);
NativePort new_period();

/// Turns `input-k` into `input-1`, `input-2` and so on.
void number_ports(ddml::NativeType& type, const ddml::Configuration& given);

Group generators();
Group queues();
Group collectors();
Group mathematics();
Group input_and_output();
Group transforming();
Group routing();

}  // namespace exadevs::blocks::detail::define
