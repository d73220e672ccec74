#pragma once

#include <cadmium/detail/support.hpp>

// NOLINTBEGIN(readability-identifier-naming): the names are Cadmium's.
namespace cadmium {

/// Programs compare `what()` with Cadmium's phrases, so the names of the ports and models concerned
/// are apart from it. They are printed if the exception ends the program.
class CadmiumException : public std::exception {
 public:
  explicit CadmiumException(std::string message, std::string place = {});

  [[nodiscard]] const char* what() const noexcept override { return message_.c_str(); }
  [[nodiscard]] const std::string& place() const { return place_; }

 private:
  std::string message_;
  std::string place_;
};

class CadmiumModelException : public CadmiumException {
 public:
  using CadmiumException::CadmiumException;
};

class CadmiumSimulationException : public CadmiumException {
 public:
  using CadmiumException::CadmiumException;
};

class CadmiumRTClockException : public CadmiumException {
 public:
  using CadmiumException::CadmiumException;
};

}  // namespace cadmium
// NOLINTEND(readability-identifier-naming)
