#include "model/data/sequences/sound_file.h"

#include <sndfile.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include "model/base/error.h"
#include "model/base/text.h"

namespace neuristor {
namespace {

// A file in memory, as libsndfile wants it.
struct SoundBytes {
  std::string_view bytes;
  sf_count_t position = 0;

  static SoundBytes& of(void* self) { return *static_cast<SoundBytes*>(self); }
  static sf_count_t size(void* self) { return std::ssize(of(self).bytes); }
  static sf_count_t tell(void* self) { return of(self).position; }
  static sf_count_t seek(sf_count_t offset, int whence, void* self) {
    const sf_count_t end = size(self);
    const sf_count_t own = whence == SEEK_CUR ? tell(self) : end;
    return of(self).position = std::clamp<sf_count_t>(
               (whence == SEEK_SET ? 0 : own) + std::clamp(offset, -end, end), 0, end);
  }
  static sf_count_t read(void* into, sf_count_t count, void* self) {
    const auto copied =
        static_cast<sf_count_t>(of(self).bytes.copy(static_cast<char*>(into), count, tell(self)));
    of(self).position += copied;
    return copied;
  }
};

// A writer that cannot seek back leaves the size at 0 or at its highest.
bool promises_more(std::string_view bytes) {
  if (!bytes.starts_with("RIFF")) return false;
  std::uint32_t size = 0;
  for (int place = 3; place >= 0; --place)
    size = (size << 8) | static_cast<std::uint8_t>(bytes[4 + place]);
  return size > bytes.size() && size < 0x7FFF0000;
}

}  // namespace

bool has_sound_name(const std::filesystem::path& path) {
  return !path.filename().string().starts_with('.') &&
         is_one_of(lower_case(path.extension().string()), {".wav", ".wave", ".flac"});
}

Sound decode_sound(std::string_view bytes, const std::string& name) {
  constexpr std::size_t kMostSamples = std::size_t{1} << 28;
  constexpr int kHighestRate_Hz = 1'000'000;
  SoundBytes source{bytes};
  SF_VIRTUAL_IO access{SoundBytes::size, SoundBytes::seek, SoundBytes::read, nullptr,
                       SoundBytes::tell};
  SF_INFO format{};
  const std::unique_ptr<SNDFILE, int (*)(SNDFILE*)> file(
      sf_open_virtual(&access, SFM_READ, &format, &source), sf_close);
  if (!file)
    throw Error("{}: cannot read as sound: {} Save it again as WAV, or remove it", name,
                sf_strerror(nullptr));
  if (format.samplerate > kHighestRate_Hz) {
    throw Error("{}: has a rate of {} Hz; the limit is {}", name, format.samplerate,
                kHighestRate_Hz);
  }

  constexpr sf_count_t kBlockFrames = 1024;
  Sound sound{static_cast<double>(format.samplerate), {}, promises_more(bytes)};
  std::vector<float> block(kBlockFrames * format.channels);
  for (sf_count_t frames = 0;
       (frames = sf_readf_float(file.get(), block.data(), kBlockFrames)) > 0;) {
    for (auto frame = block.begin(); frames-- > 0; frame += format.channels) {
      sound.samples.push_back(std::accumulate(frame, frame + format.channels, 0.0F) /
                              static_cast<float>(format.channels));
      if (!std::isfinite(sound.samples.back()))
        throw Error("{}: sample {} is not a finite number", name, sound.samples.size() - 1);
    }
    if (sound.samples.size() > kMostSamples)
      throw Error("{}: is past the limit of 2^28 samples; cut it into parts", name);
  }
  if (sound.samples.empty()) throw Error("{}: holds no sound; record it again, or remove it", name);
  return sound;
}

}  // namespace neuristor
