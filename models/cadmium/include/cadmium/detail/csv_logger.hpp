#pragma once

#include <cadmium/simulation/logger/logger.hpp>

#include <cstdio>
#include <fstream>

namespace exadevs::compat {

/// Cadmium's two layouts differ in whether the file begins with a line `sep=`.
class CsvLogger : public cadmium::Logger {
 public:
  CsvLogger(std::string path, std::string separator, bool names_separator);

  void start() override;
  void stop() override;
  void logOutput(double time, long id, const std::string& model, const std::string& port,
                 const std::string& data) override;
  void logState(double time, long id, const std::string& model, const std::string& data) override;

 private:
  void flush_step() override;
  void write_row();
  void give_up_file();

  std::string path_;
  std::string separator_;
  bool names_separator_;
  /// Unlike a stream's, its buffer is written if a model calls exit().
  std::shared_ptr<std::FILE> file_;
  std::string row_;
  double row_time_ = never;
  std::string row_time_text_ = "inf";
};

}  // namespace exadevs::compat
