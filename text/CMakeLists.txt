exadevs_library(text error.cpp detail/suggest.cpp)

# Reading and writing files is a library of its own, so that reporting errors needs no uchardet.
if(NOT EXADEVS_MPI)
  return()
endif()
add_library(exadevs_text_files
  detail/csv.cpp detail/output_file.cpp detail/printable.cpp detail/read.cpp detail/table.cpp
  detail/code_page.cpp detail/encoding.cpp detail/layout.cpp detail/numbers.cpp detail/records.cpp)
exadevs_export(exadevs_text_files INTERNAL)
target_link_libraries(exadevs_text_files PUBLIC exadevs::text PRIVATE Iconv::Iconv found::uchardet)
exadevs_warnings(exadevs_text_files)
