#include "model/events/spool.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <span>

#include "model/base/checksum.h"
#include "model/base/error.h"

namespace neuristor {
namespace {

// A word is polarity, y, x and a count, from the top. A larger count takes several words, and a
// word of 0 ends a bin. Inputs are numbered on reading, as only then is the sensor known.
constexpr int kAxisBits = 11;
constexpr int kCountBits = 9;
constexpr std::uint32_t kMostCount = (1 << kCountBits) - 1;
static_assert(kMostSensorPixels == 1 << kAxisBits);

// For each event, its bin above its word with a count of 0.
std::vector<std::uint64_t> sorted_keys(const Recording& recording, Window window,
                                       const Binning& binning) {
  const double time_per_bin = recording.frames > 0 ? 1 : binning.bin_us;
  std::vector<std::uint64_t> keys;
  for (const Event& event : recording.events) {
    if (!window.holds(event.t_us)) continue;
    const double bin = static_cast<double>(event.t_us - window.start_us) / time_per_bin;
    if (bin >= binning.bins) continue;
    std::uint64_t key = (static_cast<std::uint64_t>(bin) << 1) | (event.is_on ? 1 : 0);
    key = (key << kAxisBits) | (event.y / binning.pool);
    key = (key << kAxisBits) | (event.x / binning.pool);
    keys.push_back(key << kCountBits);
  }
  std::ranges::sort(keys);
  return keys;
}

std::vector<std::uint32_t> words_of(const std::vector<std::uint64_t>& keys) {
  std::vector<std::uint32_t> words;
  std::uint64_t bin = 0;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    for (; bin < keys[index] >> 32; ++bin) words.push_back(0);
    if (index == 0 || keys[index] != keys[index - 1] || (words.back() & kMostCount) == kMostCount) {
      words.push_back(static_cast<std::uint32_t>(keys[index]));
    }
    ++words.back();
  }
  return words;
}

SpikeCount count_in(std::uint32_t word, Sensor pooled) {
  const auto place = static_cast<int>(word >> kCountBits);
  const int x = place % kMostSensorPixels;
  const int y = (place >> kAxisBits) % kMostSensorPixels;
  const int polarity = pooled.polarities == 1 ? 0 : place >> (2 * kAxisBits);
  return {(((polarity * pooled.height) + y) * pooled.width) + x,
          static_cast<std::int32_t>(word & kMostCount)};
}

}  // namespace

Spool::Spool(const Binning& binning) : binning_(binning) {
  constexpr int kMostBins = 1'000'000;
  const bool has_width = binning.bin_us > 0;
  if (binning.bins < 1 || binning.bins > kMostBins || !has_width || binning.pool < 1) {
    throw Error(
        "cannot cut events into {} bins of {} us, pooled by {}; expected 1 to {} bins, and the "
        "others above 0",
        binning.bins, binning.bin_us, binning.pool, kMostBins);
  }
  std::string path = folder_ / "neuristor-events-XXXXXX";
  file_ = FileDescriptor(::mkostemp(path.data(), O_CLOEXEC));
  if (!file_.is_open()) throw_system_error(folder_, "create a temporary file");
  ::unlink(path.c_str());
}

SpooledSample Spool::add(const Recording& recording, Window window) {
  const std::vector<std::uint64_t> keys = sorted_keys(recording, window, binning_);
  const std::size_t held = std::ranges::count_if(
      recording.events, [&](const Event& event) { return window.holds(event.t_us); });
  const std::vector<std::uint32_t> words = words_of(keys);
  const std::span bytes = std::as_bytes(std::span(words));
  if (!file_.write_all({reinterpret_cast<const char*>(bytes.data()), bytes.size()})) {
    throw_system_error(folder_, "keep the binned events here (TMPDIR names another folder)");
  }
  const SpooledSample sample{.offset = bytes_,
                             .words = words.size(),
                             .checksum = checksum(bytes),
                             .binned_events = keys.size(),
                             .late_events = held - keys.size()};
  bytes_ += std::ssize(bytes);
  return sample;
}

SpikeTrain Spool::read(const SpooledSample& sample, Sensor pooled) const {
  std::vector<std::uint32_t> words(sample.words);
  const std::span bytes = std::as_writable_bytes(std::span(words));
  for (std::int64_t done = 0; done < std::ssize(bytes);) {
    const ssize_t count =
        ::pread(file_.get(), &bytes[done], bytes.size() - done, sample.offset + done);
    if (count < 0 && errno == EINTR) continue;
    if (count <= 0) throw_system_error(folder_, "read the binned events back");
    done += count;
  }
  SpikeTrain train;
  std::vector<SpikeCount> bin;
  for (auto word = words.begin(); train.bins() < binning_.bins; bin.clear()) {
    for (; word != words.end() && *word != 0; ++word) {
      const SpikeCount spikes = count_in(*word, pooled);
      if (bin.empty() || bin.back().input != spikes.input) bin.push_back({spikes.input, 0});
      bin.back().count += spikes.count;
    }
    if (word != words.end()) ++word;
    train.add_bin(bin);
  }
  return train;
}

}  // namespace neuristor
