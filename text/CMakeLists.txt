exadevs_library(text error.cpp detail/suggest.cpp)

# Reading and writing files is a library of its own, so that reporting errors needs no uchardet.
find_package(Iconv REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(uchardet REQUIRED IMPORTED_TARGET uchardet)

add_library(exadevs_text_files
  detail/csv.cpp detail/output_file.cpp detail/printable.cpp detail/read.cpp detail/table.cpp
  detail/code_page.cpp detail/encoding.cpp detail/layout.cpp detail/numbers.cpp detail/records.cpp)
add_library(exadevs::text_files ALIAS exadevs_text_files)
target_link_libraries(exadevs_text_files PUBLIC exadevs::text PRIVATE Iconv::Iconv PkgConfig::uchardet)
exadevs_warnings(exadevs_text_files)
