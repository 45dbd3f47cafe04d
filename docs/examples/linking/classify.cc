// Prints the float accuracy of a run, from a project of its own: classify RUN
#include <iostream>

#include "neuristor/network/classify.h"
#include "neuristor/store/run_folder.h"

int main(int argc, char** argv) try {
  if (argc != 2) throw neuristor::Error("usage: classify RUN");
  const auto run = neuristor::RunFolder::open(argv[1]);
  const neuristor::Experiment& experiment = run.experiment();
  const neuristor::ImageSet images = load_images(experiment.data, neuristor::Split::kTest);
  const neuristor::Network network{experiment.circuit, run.load_weights()};
  std::cout << neuristor::agreement(classify(network, images, 1), images.labels) << '\n';
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 2;
}
