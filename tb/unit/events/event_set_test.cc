#include "model/events/event_set.h"

#include <array>

#include "model/base/files.h"
#include "model/base/parallel.h"
#include "model/events/event_frames.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

std::string record(int x, int y, bool is_on, int t_us) {
  return {static_cast<char>(x), static_cast<char>(y),
          static_cast<char>((is_on ? 128 : 0) | (t_us >> 16)), static_cast<char>(t_us >> 8),
          static_cast<char>(t_us)};
}

std::vector<SpikeCount> bin_of(const EventSet& set, int sample, int bin) {
  const SpikeTrain train = set.spikes(sample);
  return {train.at(bin).begin(), train.at(bin).end()};
}

std::vector<int> labels_of(const EventSet& set) {
  std::vector<int> labels(set.size());
  for (int sample = 0; sample < set.size(); ++sample) labels[sample] = set.label(sample);
  return labels;
}

class EventSets : public testing::Test {
 protected:
  void add(const std::string& name, const std::string& bytes) const {
    make_folders((folder_.path() / name).parent_path());
    write_file_atomically(folder_.path() / name, bytes);
  }

  [[nodiscard]] EventSet load(const Binning& binning, int samples = 0) const {
    return load_events({.path = folder_.path(), .samples = samples}, Split::kTrain, binning);
  }

 private:
  TemporaryFolder folder_;
};

TEST_F(EventSets, bins_count_from_the_start_of_the_window_and_hold_their_lower_edge) {
  add("Train/0/a.bin", record(5, 0, false, 2999) + record(3, 2, true, 2000) +
                           record(5, 0, false, 2500) + record(1, 0, false, 3000) +
                           record(9, 9, true, 4000));
  const EventSet set = load({.bins = 4});
  EXPECT_EQ(set.inputs(), 2312);
  EXPECT_EQ(set.spikes(0).bins(), 4);
  EXPECT_THAT(bin_of(set, 0, 0), IsEmpty());
  EXPECT_THAT(bin_of(set, 0, 1), IsEmpty());
  EXPECT_THAT(bin_of(set, 0, 2), ElementsAre(SpikeCount{5, 2}, SpikeCount{1156 + 68 + 3, 1}));
  EXPECT_THAT(bin_of(set, 0, 3), ElementsAre(SpikeCount{1, 1}));
}

TEST_F(EventSets, a_bin_that_is_no_binary_fraction_of_a_millisecond_keeps_its_edge) {
  add("Train/0/a.bin", record(0, 0, false, 1100));
  EXPECT_THAT(bin_of(load(EventSettings{.bin_ms = 1.1}.binning(2)), 0, 1),
              ElementsAre(SpikeCount{0, 1}));
}

TEST_F(EventSets, an_empty_recording_and_one_shorter_than_a_bin_have_every_bin) {
  add("Train/0/empty.bin", "");
  add("Train/1/short.bin", record(1, 0, false, 7));
  const EventSet set = load({.bins = 3});
  for (const int bin : {0, 1, 2}) EXPECT_THAT(bin_of(set, 0, bin), IsEmpty());
  EXPECT_THAT(bin_of(set, 1, 0), ElementsAre(SpikeCount{1, 1}));
  EXPECT_THAT(bin_of(set, 1, 2), IsEmpty());
}

TEST_F(EventSets, pooling_adds_counts_however_large_and_keeps_the_ragged_edge) {
  std::string events = record(33, 33, true, 0);
  for (int index = 0; index < 1500; ++index) events += record(index % 4, index % 3, false, 0);
  add("Train/0/a.bin", events);
  const EventSet set = load({.bins = 1, .pool = 4});
  EXPECT_EQ(set.width(), 9);
  EXPECT_THAT(bin_of(set, 0, 0), ElementsAre(SpikeCount{0, 1500}, SpikeCount{161, 1}));
}

TEST_F(EventSets, classes_are_spread_in_proportion_to_their_sizes) {
  for (const char* name : {"0/a", "0/b", "1/a", "1/b", "1/c", "1/d", "2/a", "2/b"}) {
    add(fmt::format("Train/{}.bin", name), "");
  }
  EXPECT_THAT(labels_of(load({.bins = 1})), ElementsAre(0, 1, 2, 1, 0, 1, 2, 1));
  EXPECT_THAT(labels_of(load({.bins = 1}, 3)), ElementsAre(0, 1, 2));
}

TEST_F(EventSets, the_sensor_does_not_depend_on_the_samples_taken) {
  add("Train/0/corner.bs2", record(1, 1, false, 0));
  add("Train/1/wide.bs2", record(100, 1, false, 0));
  EXPECT_EQ(load({.bins = 1}, 1).height(), 128);
}

TEST_F(EventSets, samples_that_are_not_taken_are_not_decoded) {
  for (int index = 10; index < 40; ++index) add(fmt::format("Train/0/{}.bin", index), "");
  add("Train/0/40.bin", "cut");
  EXPECT_EQ(load({.bins = 1}, 30).size(), 30);
  EXPECT_THAT([&] { return load({.bins = 1}); }, fails_with("40.bin: byte 0: truncated"));
  add("Train/0/40.bin", record(34, 0, false, 0));
  EXPECT_THAT([&] { return load({.bins = 1}); }, fails_with("40.bin: has events outside the 34"));
}

TEST_F(EventSets, gesture_windows_may_overlap_and_leave_out_their_end) {
  add("trials_to_train.txt", "user01_led.bs2\n");
  add("user01_led_labels.csv", "class,startTime_usec,endTime_usec\n1,500,2600\n2,2000,9000\n");
  add("user01_led.bs2", record(1, 0, false, 499) + record(2, 0, false, 1499) +
                            record(3, 0, false, 2599) + record(4, 0, false, 2600));
  const EventSet set = load({.bins = 3});
  EXPECT_THAT(labels_of(set), ElementsAre(0, 1));
  EXPECT_THAT(bin_of(set, 0, 0), ElementsAre(SpikeCount{2, 1}));
  EXPECT_THAT(bin_of(set, 0, 2), ElementsAre(SpikeCount{3, 1}));
  EXPECT_THAT(bin_of(set, 1, 0), ElementsAre(SpikeCount{3, 1}, SpikeCount{4, 1}));
}

TEST_F(EventSets, a_selection_outlives_its_set_and_can_be_read_by_many_threads) {
  for (int label = 0; label < 20; ++label) {
    add(fmt::format("Train/{}/a.bin", label), record(label, 0, false, 0));
  }
  const EventSet part = load({.bins = 1}).select(std::array{19, 4, 7}).select(std::array{2, 0});
  EXPECT_THAT(labels_of(part), ElementsAre(7, 19));
  parallel_for(200, 2, [&](int task, int /*worker*/) {
    EXPECT_THAT(bin_of(part, task % 2, 0), ElementsAre(SpikeCount{part.label(task % 2), 1}));
  });
  EXPECT_EQ(part.checksum(), load({.bins = 1}).select(std::array{7, 19}).checksum());
  add("Train/7/a.bin", record(7, 0, true, 0));
  EXPECT_NE(part.checksum(), load({.bins = 1}).select(std::array{7, 19}).checksum());
}

TEST_F(EventSets, frames_are_scaled_clipped_and_shifted_within_their_channel) {
  const std::string bright = record(0, 33, false, 1000);
  add("Train/0/a.bin", record(0, 0, true, 0) + bright + bright + bright);
  const Dataset images = frames_of(load({.bins = 2, .pool = 17}), 2);
  EXPECT_THAT(images.inputs(0), ElementsAre(0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0));
  EXPECT_THAT(images.inputs(0, {.down = 1, .right = 1}),
              ElementsAre(0, 0, 0, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0, 0, 0, 0));
}

}  // namespace
}  // namespace neuristor
