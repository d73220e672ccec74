#pragma once

#include <string>

// Pages that run a script from cli/web. `bundle` is the name of its folder there.
namespace exadevs::detail::page {

/// Throws InputError if the program was built without the bundle. `request` is what the user
/// asked for, such as "--trace run.html".
void require_bundle(const std::string& bundle, const std::string& request);

/// A whole page, as document() makes one, with the bundle in it. Its script gets `json` from
/// pageData().
std::string application(const std::string& bundle, const std::string& title,
                        const std::string& body, const std::string& json);

}  // namespace exadevs::detail::page
