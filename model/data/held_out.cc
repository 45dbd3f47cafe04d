#include "model/data/held_out.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>
#include <unordered_map>
#include <unordered_set>

#include "model/base/checksum.h"
#include "model/base/random.h"
#include "model/base/text.h"
#include "model/base/warning.h"

namespace neuristor {
namespace {

using Rows = std::vector<int>;
using Fingerprints = std::unordered_set<Fingerprint>;

// Runs store these, so the arithmetic must never change.
Fingerprint fingerprint_of(const LabelledSamples& samples, int row) {
  constexpr std::uint64_t kGoldenRatio = 0x9E3779B97F4A7C15;
  std::uint64_t hash = kGoldenRatio;
  for (const float value : samples.values_of(row)) {
    hash = (hash ^ std::bit_cast<std::uint32_t>(value + 0.0F)) * kGoldenRatio;  // -0 is 0.
    hash ^= hash >> 32;
  }
  return (hash * kGoldenRatio) >> 11;
}

std::uint32_t checksum_of(const LabelledSamples& samples) {
  const int first_test = samples.first_test.value_or(-1);
  std::uint32_t sum = checksum(std::as_bytes(std::span(&first_test, 1)));
  sum = checksum(std::as_bytes(std::span(samples.array.values)), sum);
  sum = samples.are_sequences() ? checksum(std::as_bytes(std::span(samples.starts)), sum) : sum;
  for (const std::string& label : samples.labels) {
    sum = checksum(std::as_bytes(std::span(label.c_str(), label.size() + 1)), sum);
  }
  return sum;
}

Rows rows_between(int first, int end) {
  Rows rows(end - first);
  std::iota(rows.begin(), rows.end(), first);
  return rows;
}

// Coarse measurements can be equal by chance, as two of Fisher's irises are, and a few switches
// mostly are. This is how many of `rows` may equal a training sample without being that sample.
double chance_twins(const LabelledSamples& samples, const Rows& rows, std::size_t trained) {
  constexpr double kNegligible = 1e-4;
  if (samples.are_sequences()) return 0;
  double expected = static_cast<double>(rows.size()) * static_cast<double>(trained);
  for (std::size_t feature = 0; feature < samples.features(); ++feature) {
    std::unordered_set<float> values;
    for (const int row : rows) values.insert(samples.values_of(row)[feature]);
    expected /= static_cast<double>(values.size());
    if (expected < kNegligible) return 0;
  }
  return 1 + (3 * expected);
}

// Those of `rows` that were not trained on.
Rows unseen_among(const LabelledSamples& samples, const Rows& rows, const DataRecord& record) {
  const Fingerprints trained(record.training.fingerprints.begin(),
                             record.training.fingerprints.end());
  Rows unseen = rows;
  const std::size_t twins = std::erase_if(
      unseen, [&](int row) { return trained.contains(fingerprint_of(samples, row)); });
  const std::size_t all_trained = record.training.rows.size();
  const bool is_chance =
      twins == 0 || (twins < all_trained &&
                     static_cast<double>(twins) <= chance_twins(samples, rows, all_trained));
  if (!is_chance) return unseen;
  constexpr std::size_t kRare = 30;
  if (twins > 0 && twins * kRare > rows.size()) {
    warn(
        "{}: {} of the {} test samples equal training samples. With so few different values that "
        "may be chance, so they were kept, but they test only memory",
        samples.name, twins, rows.size());
  }
  return rows;
}

// The file's rows with these fingerprints, in their order. No row is taken twice.
Rows find_rows(const LabelledSamples& samples, const std::vector<Fingerprint>& wanted) {
  std::unordered_map<Fingerprint, Rows> rows_by_fingerprint;
  for (int row = samples.size(); row-- > 0;) {
    rows_by_fingerprint[fingerprint_of(samples, row)].push_back(row);
  }
  Rows found;
  for (const Fingerprint fingerprint : wanted) {
    Rows& rows = rows_by_fingerprint[fingerprint];
    if (rows.empty()) continue;
    found.push_back(rows.back());
    rows.pop_back();
  }
  return found;
}

// Holds out as many as before, but each with all of its copies.
DataRecord with_copies_together(const LabelledSamples& samples, const DataRecord& random) {
  Rows order = random.test.rows;
  order.insert(order.end(), random.training.rows.begin(), random.training.rows.end());
  std::unordered_map<Fingerprint, std::size_t> copies;
  for (const int row : order) ++copies[fingerprint_of(samples, row)];
  Fingerprints held;
  std::size_t held_rows = 0;
  Rows training;
  Rows test;
  for (const int row : order) {
    const Fingerprint fingerprint = fingerprint_of(samples, row);
    if (held_rows < random.test.rows.size() && held.insert(fingerprint).second) {
      held_rows += copies[fingerprint];
    }
    (held.contains(fingerprint) ? test : training).push_back(row);
  }
  if (training.empty()) return random;
  warn("{}: only {} of its {} samples differ; the copies of a test sample were held out with it",
       samples.name, copies.size(), samples.size());
  return record_of(samples, training, test);
}

// The file is the one that the record was made from.
bool is_unchanged(const LabelledSamples& samples, const DataRecord& record) {
  const auto is_inside = [&](int row) { return row >= 0 && row < samples.size(); };
  return record.has_rows() && checksum_of(samples) == record.checksum &&
         std::ranges::all_of(record.training.rows, is_inside) &&
         std::ranges::all_of(record.test.rows, is_inside);
}

TestRows leave_out_trained(const LabelledSamples& samples, const DataRecord& record) {
  const Rows offered = rows_between(samples.first_test.value_or(0), samples.size());
  const Rows unseen = unseen_among(samples, offered, record);
  if (unseen.empty()) {
    warn("{}: all of these {} samples are training samples, so their accuracy is not a test",
         samples.name, offered.size());
    return {offered, true};
  }
  if (unseen.size() < offered.size()) {
    warn("{}: left {} of {} samples out of the test, since they are training samples", samples.name,
         offered.size() - unseen.size(), offered.size());
  }
  return {unseen};
}

}  // namespace

DataRecord record_of(const LabelledSamples& samples, const Rows& training, const Rows& test) {
  const auto recorded = [&](const Rows& rows) {
    RecordedSplit split{rows, {}};
    for (const int row : rows) split.fingerprints.push_back(fingerprint_of(samples, row));
    return split;
  };
  return {.checksum = checksum_of(samples), .training = recorded(training), .test = recorded(test)};
}

DataRecord split_samples_at_random(const LabelledSamples& samples, double test_fraction) {
  const int size = samples.size();
  const int held_out = std::max(1, static_cast<int>(std::lround(test_fraction * size)));
  if (samples.first_test || held_out >= size) {
    const int first_test = samples.first_test.value_or(0);
    return record_of(samples, rows_between(0, first_test), rows_between(first_test, size));
  }
  const Rows order = Random(0, StreamId::kTestSplit).permutation(size);
  return record_of(samples, {order.begin() + held_out, order.end()},
                   {order.begin(), order.begin() + held_out});
}

DataRecord split_samples(const LabelledSamples& samples, double test_fraction) {
  DataRecord record = split_samples_at_random(samples, test_fraction);
  if (samples.first_test || unseen_among(samples, record.test.rows, record) == record.test.rows) {
    return record;
  }
  return with_copies_together(samples, record);
}

Rows training_rows(const LabelledSamples& samples, const DataRecord& record) {
  return is_unchanged(samples, record) ? record.training.rows
                                       : find_rows(samples, record.training.fingerprints);
}

TestRows test_rows(const LabelledSamples& samples, const DataRecord& record, bool is_own_file) {
  if (is_unchanged(samples, record)) {
    // Where the user made the split, it may overlap.
    return samples.first_test && !record.is_version_1 ? leave_out_trained(samples, record)
                                                      : TestRows{record.test.rows};
  }
  if (!is_own_file || !record.has_rows()) return leave_out_trained(samples, record);
  const Rows held_out = samples.first_test ? Rows{} : find_rows(samples, record.test.fingerprints);
  warn("{}: has changed since the run was trained{}", samples.name,
       held_out.empty()
           ? ""
           : fmt::format("; the test is on the {} of its {} that are still there", held_out.size(),
                         counted(record.test.rows.size(), "held-out sample")));
  return held_out.empty() ? leave_out_trained(samples, record) : TestRows{held_out};
}

}  // namespace neuristor
