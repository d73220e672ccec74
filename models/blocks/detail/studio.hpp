#pragma once

#include <exadevs/blocks/io.hpp>

#include <functional>
#include <map>

namespace exadevs::blocks::detail {

/// Mixes cues into WAV data: one channel of 16 bits.
class Studio {
 public:
  static constexpr std::uint32_t samples_per_second = 22'050;
  static constexpr double max_seconds = 3600;

  using Sink = std::function<void(std::string_view bytes)>;

  /// Reads the recording that a cue needs, if any, or throws InputError.
  void prepare(std::string_view cue);
  /// The cues are those of cue_bytes.
  void render(const std::vector<std::string>& cues, const Sink& sink);
  /// One cue, without the silence before it.
  void render_alone(std::string_view cue, const Sink& sink);

 private:
  struct Placed {
    double second;
    Cue cue;
  };
  struct Recording {
    double rate = 0;
    std::vector<float> samples;
  };

  static Placed placed(std::string_view cue);
  static Recording read_recording(const std::string& file);
  const Recording* recording_of(const Cue& cue);
  std::size_t length_of(const Cue& cue);
  void add(const Cue& cue, std::size_t offset, std::vector<float>& mix);
  void render(std::vector<Placed> cues, const Sink& sink);

  std::map<std::string, Recording> recordings_;

  friend std::string cue_bytes(double second, const Cue& cue);
};

}  // namespace exadevs::blocks::detail
