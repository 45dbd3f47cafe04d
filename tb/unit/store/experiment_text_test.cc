#include "model/frontend/toml/experiment_text.h"

#include "model/base/files.h"
#include "tb/support/expectations.h"

namespace neuristor {
namespace {

Experiment parse(const std::string& text) {
  const TemporaryFolder folder;
  write_file_atomically(folder.path() / "e.toml", text);
  return read_experiment(folder.path() / "e.toml");
}

Experiment with(const std::string& assignment) {
  Experiment experiment;
  apply_override(experiment, assignment);
  return experiment;
}

TEST(ExperimentText, written_files_read_back_bit_for_bit) {
  Experiment experiment;
  experiment.seed = 9'223'372'036'854'775'807;
  experiment.train.learning_rate = 0.1 + 0.2;
  experiment.data.path = "/a \"quoted\" \\ path\nµ";
  experiment.circuit.neuron.integrator = Integrator::kForwardEuler;
  const Experiment again = parse(to_toml(experiment));
  EXPECT_EQ(again.seed, experiment.seed);
  EXPECT_EQ(again.train.learning_rate, experiment.train.learning_rate);
  EXPECT_EQ(again.data.path, experiment.data.path);
  EXPECT_EQ(entries_of(again), entries_of(experiment));
}

TEST(ExperimentText, faults_name_the_line_the_key_and_the_cause) {
  for (const auto& [text, message] : std::initializer_list<std::pair<std::string, std::string>>{
           {"[train]\nepohcs = 2",
            "e.toml:2: unknown key train.epohcs; did you mean train.epochs?"},
           {"epochs = 2", "did you mean train.epochs?"},
           {"[train]\n\nepochs = -2",
            "e.toml:3: train.epochs is -2, expected a whole number from 0"},
           {"train.epochs = 2.5", "is 2.5, expected a whole number"},
           {"train.epochs = true", "is true, expected a whole number"},
           {"train.learning_rate = nan", "is nan, expected a number"},
           {"network.layers = [784, -1]", "expected a list of whole numbers from 0"},
           {"neuron.integrator = 'rk4'", "expected one of: implicit, forward_euler"},
           {"\n", "e.toml: is empty"},
           {"seed = 1\nSeed = 2", "seed is set twice"},
           {"[train\n", "e.toml:1:7: not valid TOML"}}) {
    const std::string& file = text;
    EXPECT_THAT([&] { return parse(file); }, fails_with(message));
  }
}

TEST(ExperimentText, overrides_take_values_as_people_type_them) {
  EXPECT_THAT(with("network.layers=4,3,2").circuit.layers, testing::ElementsAre(4, 3, 2));
  EXPECT_THAT(with("network.layers=[4, 3]").circuit.layers, testing::ElementsAre(4, 3));
  EXPECT_EQ(with("Network.Input_uA = .5").circuit.input_uA, 0.5);
  EXPECT_EQ(with("simulation.steps=1e3").circuit.steps, 1000);
  EXPECT_EQ(with("data.path=2024").data.path, fs::current_path() / "2024");
  EXPECT_EQ(with("neuron.integrator=forward_euler").circuit.neuron.integrator,
            Integrator::kForwardEuler);
  EXPECT_THAT([] { return with("train.epochs"); }, fails_with("expected section.key=value"));
  EXPECT_THAT([] { return with("train.epochs=1\nseed=2"); }, fails_with("expected a whole number"));
}

TEST(ExperimentText, every_default_is_within_its_own_range) {
  for (const Entry& entry : entries_of({})) {
    EXPECT_THAT(changes_from({}, with(entry.assignment())), testing::IsEmpty());
  }
}

}  // namespace
}  // namespace neuristor
