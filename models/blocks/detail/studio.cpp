#include <exadevs/blocks/detail/studio.hpp>
#include <exadevs/core/detail/codec.hpp>
#include <exadevs/text/error.hpp>

#include <cmath>
#include <numbers>

namespace exadevs::blocks::detail {
namespace {

std::string little_endian(std::uint64_t number, int bytes) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(number >> (8 * i));
  return text;
}

std::uint32_t from_little_endian(std::string_view bytes) {
  std::uint32_t number = 0;
  for (std::size_t i = bytes.size(); i-- > 0;)
    number = number << 8 | static_cast<unsigned char>(bytes[i]);
  return number;
}

std::string wav_header(std::size_t samples) {
  constexpr std::uint32_t rate = Studio::samples_per_second;
  return "RIFF" + little_endian(36 + 2 * samples, 4) + "WAVEfmt " + little_endian(16, 4) +
         little_endian(1, 2) + little_endian(1, 2) + little_endian(rate, 4) +
         little_endian(2 * rate, 4) + little_endian(2, 2) + little_endian(16, 2) + "data" +
         little_endian(2 * samples, 4);
}

std::string_view wav_chunk(std::string_view file, std::string_view name) {
  if (file.size() < 12 || !file.starts_with("RIFF") || file.substr(8, 4) != "WAVE") return {};
  for (std::size_t at = 12; at + 8 <= file.size();) {
    const std::size_t size = from_little_endian(file.substr(at + 4, 4));
    if (file.substr(at, 4) == name) return file.substr(at + 8, size);
    at += 8 + size + size % 2;
  }
  return {};
}

std::size_t samples_in(double seconds) {
  return static_cast<std::size_t>(std::llround(seconds * Studio::samples_per_second));
}

}  // namespace

std::string cue_bytes(double second, const Cue& cue) {
  require(cue.frequency > 0 && cue.frequency < Studio::samples_per_second / 2.0,
          "a frequency must be above 0 and below 11025 Hz");
  require(cue.volume >= 0 && cue.volume <= 1, "a volume must be from 0 to 1");
  require(cue.duration >= 0 && cue.from >= 0, "a cue's times must not be negative");
  require(second + (cue.recording.empty() ? cue.duration : 0) <= Studio::max_seconds,
          "a sound file may last an hour at most; raise the block's speed");
  exadevs::detail::Writer out;
  exadevs::detail::encode(out, Studio::Placed{second, cue});
  return std::string(out.view());
}

Studio::Placed Studio::placed(std::string_view cue) {
  exadevs::detail::Reader in(cue);
  return exadevs::detail::decoded<Placed>(in);
}

Studio::Recording Studio::read_recording(const std::string& file) {
  const std::string bytes = read_file(file, true);
  const std::string_view format = wav_chunk(bytes, "fmt ");
  const auto field = [&](std::size_t at, std::size_t size) {
    return at + size <= format.size() ? from_little_endian(format.substr(at, size)) : 0;
  };
  constexpr std::uint32_t extensible = 0xFFFE;
  const bool is_pcm = (field(0, 2) == extensible ? field(24, 2) : field(0, 2)) == 1;
  const std::size_t channels = field(2, 2);
  const std::size_t width = field(14, 2) / 8;
  Recording recording{static_cast<double>(field(4, 4)), {}};
  if (!is_pcm || channels == 0 || width == 0 || width > 4 || recording.rate == 0)
    throw InputError({file}, "a recording must be a WAV file of integer (PCM) samples.");
  const std::string_view data = wav_chunk(bytes, "data");
  recording.samples.resize(data.size() / (channels * width));
  for (std::size_t i = 0; i < recording.samples.size() * channels; ++i) {
    // Only 8-bit samples are unsigned.
    const std::uint32_t bits = from_little_endian(data.substr(i * width, width))
                               << (32 - 8 * width);
    const auto level = static_cast<std::int32_t>(width == 1 ? bits ^ 0x80000000 : bits);
    recording.samples[i / channels] +=
        static_cast<float>(level) * 0x1p-31F / static_cast<float>(channels);
  }
  return recording;
}

const Studio::Recording* Studio::recording_of(const Cue& cue) {
  if (cue.recording.empty()) return nullptr;
  if (!recordings_.contains(cue.recording))
    recordings_.emplace(cue.recording, read_recording(cue.recording));
  return &recordings_.at(cue.recording);
}

void Studio::prepare(std::string_view cue) { recording_of(placed(cue).cue); }

std::size_t Studio::length_of(const Cue& cue) {
  const Recording* recording = recording_of(cue);
  if (recording == nullptr) return samples_in(cue.duration);
  const double rest = static_cast<double>(recording->samples.size()) / recording->rate - cue.from;
  return samples_in(std::clamp(rest, 0.0, std::min(cue.duration, max_seconds)));
}

void Studio::add(const Cue& cue, std::size_t offset, std::vector<float>& mix) {
  const Recording* recording = recording_of(cue);
  const std::size_t length = length_of(cue);
  mix.resize(std::max(mix.size(), offset + length));
  for (std::size_t i = 0; i < length; ++i) {
    const double second = static_cast<double>(i) / samples_per_second;
    double level = 0;
    if (recording != nullptr) {
      const double position = (cue.from + second) * recording->rate;
      const std::size_t last = recording->samples.size() - 1;
      const std::size_t before = std::min(static_cast<std::size_t>(position), last);
      level = std::lerp(double{recording->samples[before]},
                        double{recording->samples[std::min(before + 1, last)]},
                        position - std::floor(position));
    } else {
      // A tone that began or ended at full strength would click.
      const double fade = std::min(1.0, static_cast<double>(std::min(i, length - 1 - i)) / 100);
      level = fade * std::sin(2 * std::numbers::pi * cue.frequency * second);
    }
    mix[offset + i] += static_cast<float>(cue.volume * level);
  }
}

void Studio::render(std::vector<Placed> cues, const Sink& sink) {
  std::ranges::stable_sort(cues, {}, &Placed::second);
  std::size_t total = 0;
  for (const Placed& one : cues)
    total = std::max(total, samples_in(one.second) + length_of(one.cue));
  sink(wav_header(total));
  // `mix` begins at `first`, and is written a second at a time.
  std::vector<float> mix;
  auto next = cues.begin();
  for (std::size_t first = 0; first < total; first += samples_per_second) {
    const std::size_t count = std::min<std::size_t>(samples_per_second, total - first);
    for (; next != cues.end() && samples_in(next->second) < first + count; ++next)
      add(next->cue, samples_in(next->second) - first, mix);
    mix.resize(std::max(mix.size(), count));
    std::string bytes;
    for (std::size_t i = 0; i < count; ++i)
      bytes += little_endian(std::lround(std::clamp(mix[i], -1.0F, 1.0F) * 32767), 2);
    sink(bytes);
    mix.erase(mix.begin(), mix.begin() + static_cast<std::ptrdiff_t>(count));
  }
}

void Studio::render(const std::vector<std::string>& cues, const Sink& sink) {
  std::vector<Placed> all;
  for (const std::string& cue : cues) all.push_back(placed(cue));
  render(std::move(all), sink);
}

void Studio::render_alone(std::string_view cue, const Sink& sink) {
  render(std::vector<Placed>{{0, placed(cue).cue}}, sink);
}

}  // namespace exadevs::blocks::detail
