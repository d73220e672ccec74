#include <exadevs/blocks/detail/studio.hpp>
#include <exadevs/cli/block_files.hpp>
#include <exadevs/cli/detail/player.hpp>
#include <exadevs/cli/detail/resumable_file.hpp>
#include <exadevs/core/detail/codec.hpp>
#include <exadevs/text/error.hpp>

#include <deque>
#include <map>

namespace exadevs {

using blocks::detail::Effect;

class BlockFiles::Files {
 public:
  Files(std::vector<std::string> reserved, bool is_live)
      : reserved_(std::move(reserved)), is_live_(is_live) {}

  void take(const Effect& effect) {
    if (effect.file.empty()) {
      std::fwrite(effect.bytes.data(), 1, effect.bytes.size(), stderr);
      return;
    }
    const bool is_sound = effect.kind == Effect::Kind::sound;
    const auto [target, is_new] = find(effect.file, is_sound, [&](detail::ResumableFile& file) {
      effect.kind == Effect::Kind::append ? file.append() : file.open();
    });
    if (is_sound) {
      if (!effect.bytes.empty()) sound(*target, effect.bytes);
    } else if (is_new || effect.kind == Effect::Kind::write) {
      target->file.write(effect.bytes);
      if (is_live_) target->file.flush();
    }
  }

  void close() {
    for (Target& target : targets_) {
      if (target.is_sound)
        studio_.render(target.cues, [&](std::string_view bytes) { target.file.write(bytes); });
      target.file.close();
    }
    by_name_.clear();
    by_path_.clear();
    targets_.clear();
    player_.wait();
  }

  std::string save() {
    std::vector<Saved> all;
    for (Target& target : targets_) {
      all.push_back({target.file.path(), target.is_sound, target.is_sound ? "" : target.file.save(),
                     target.cues});
    }
    detail::Writer out;
    detail::encode(out, all);
    return std::string(out.view());
  }

  void resume(std::string_view bytes) {
    detail::Reader in(bytes);
    for (Saved& saved : detail::decoded<std::vector<Saved>>(in)) {
      const auto open = [&](detail::ResumableFile& file) {
        if (!file.resume(saved.mark)) file.open();
      };
      find(saved.name, saved.is_sound, open).first->cues = std::move(saved.cues);
    }
  }

 private:
  struct Target {
    detail::ResumableFile file;
    bool is_sound;
    std::vector<std::string> cues = {};
  };
  struct Saved {
    std::string name;
    bool is_sound;
    std::string mark;
    std::vector<std::string> cues;
  };

  /// Blocks may spell one file's name in several ways. Also returns whether it had to be opened.
  std::pair<Target*, bool> find(const std::string& name, bool is_sound,
                                const std::function<void(detail::ResumableFile&)>& open) {
    namespace fs = std::filesystem;
    Target*& known = by_name_[name];
    bool is_new = false;
    if (known == nullptr) {
      std::error_code ignored;
      for (const std::string& other : reserved_) {
        if (fs::is_regular_file(name, ignored) && fs::equivalent(name, other, ignored))
          throw InputError({name}, "a block would overwrite this file, which the run itself uses.");
      }
      Target*& same = by_path_[fs::weakly_canonical(fs::absolute(name), ignored).string()];
      is_new = same == nullptr;
      if (is_new) {
        detail::ResumableFile file(name);
        open(file);
        same = &targets_.emplace_back(Target{std::move(file), is_sound});
      }
      known = same;
    }
    if (known->is_sound != is_sound)
      throw InputError({name}, "blocks write both text and sound to this file.");
    return {known, is_new};
  }

  void sound(Target& target, const std::string& cue) {
    studio_.prepare(cue);
    target.cues.push_back(cue);
    if (!is_live_) return;
    std::string wav;
    studio_.render_alone(cue, [&](std::string_view bytes) { wav += bytes; });
    player_.play(wav);
  }

  std::vector<std::string> reserved_;
  bool is_live_;
  std::deque<Target> targets_;
  std::map<std::string, Target*> by_name_;
  std::map<std::string, Target*> by_path_;
  blocks::detail::Studio studio_;
  detail::Player player_;
};

BlockFiles::BlockFiles(std::vector<std::string> reserved, bool is_live)
    : files_(std::make_unique<Files>(std::move(reserved), is_live)) {}

BlockFiles::~BlockFiles() = default;

void BlockFiles::write(const Time& /*time*/, std::string_view record) {
  if (const std::optional<Effect> effect = Effect::from(record)) files_->take(*effect);
}

void BlockFiles::close() { files_->close(); }

std::string BlockFiles::save() { return files_->save(); }

void BlockFiles::resume(std::string_view saved) { files_->resume(saved); }

}  // namespace exadevs
