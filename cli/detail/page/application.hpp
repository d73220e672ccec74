#pragma once

#include <exadevs/time/time.hpp>

#include <string>

// Pages that run a script from cli/web. `bundle` is the name of its folder there.
namespace exadevs::detail::page {

/// Throws InputError if the program was built without the bundle. `request` is what the user
/// asked for, such as "--trace run.html".
void require_bundle(const std::string& bundle, const std::string& request);

/// The members "text" and "at" of a Time in cli/web/common/time.ts.
std::string time_members(const Time& time);

/// Where a drawing puts a time, which is finite however late that is.
double place_of(const Time& time);

/// A whole page, as document() makes one, with the bundle in it. Its script gets `json` from
/// pageData().
std::string application(const std::string& bundle, const std::string& title,
                        const std::string& body, const std::string& json);

}  // namespace exadevs::detail::page
