# The linker keeps the first copy of an inline function that it meets. So that this is never one
# compiled at -O0, whether in a cold part or in a user's Debug build, a program takes our optimised
# archives whole and before anything else: link options precede the objects. Cold parts come last.
get_property(targets GLOBAL PROPERTY exadevs_exports)

foreach(target IN LISTS targets)
  get_property(links TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES)
  foreach(dependency IN LISTS exadevs_build_only)
    list(REMOVE_ITEM links "$<LINK_ONLY:${dependency}>")
  endforeach()
  if(TARGET ${target}_cold_parts)
    set_property(TARGET ${target}_cold_parts PROPERTY INTERFACE_LINK_LIBRARIES ${links})
    list(PREPEND links "$<LINK_ONLY:${target}_cold_parts>")
  endif()
  set_property(TARGET ${target} PROPERTY INTERFACE_LINK_LIBRARIES ${links})
endforeach()

foreach(target IN LISTS targets)
  exadevs_optimised_archives(archives ${target})
  foreach(archive IN LISTS archives)
    get_target_property(name ${archive} EXPORT_NAME)
    target_link_options(${target} INTERFACE
      "LINKER:--whole-archive,$<TARGET_FILE:exadevs::${name}>,--no-whole-archive")
  endforeach()
endforeach()
