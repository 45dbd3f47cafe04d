#include "sim/cluster/cluster.h"

#include <algorithm>
#include <cstdlib>
#include <limits>
#include <numeric>
#include <thread>

#include "model/base/error.h"
#include "model/base/parallel.h"
#include "model/base/progress.h"

#if NEURISTOR_HAS_MPI
#include <mpi.h>
#endif

namespace neuristor {
namespace {

// Starting MPI takes time, and fails on some login nodes, so a process on its own never does.
bool is_one_of_several() {
  return std::ranges::any_of(std::array{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"},
                             [](const char* name) {
                               const char* size = std::getenv(name);
                               return size != nullptr && std::strtol(size, nullptr, 10) > 1;
                             }) &&
         std::ranges::any_of(std::array{"OMPI_COMM_WORLD_RANK", "PMI_RANK", "PMIX_RANK"},
                             [](const char* name) { return std::getenv(name) != nullptr; });
}

}  // namespace

std::unique_ptr<Cluster> Cluster::join() {
  return is_one_of_several() ? std::unique_ptr<Cluster>(new Cluster()) : nullptr;
}

std::string Cluster::traffic() const {
  return fmt::format("{} ranks exchanged {} bytes in {} rounds", size_, exchanged_bytes_,
                     exchanges_);
}

#if NEURISTOR_HAS_MPI

namespace {

// MPI's own wait spins, and would take a core from a rank that still works.
void wait_politely(MPI_Request request) {
  constexpr double kEagerS = 0.01;
  const Stopwatch waited;
  for (int is_done = 0; MPI_Test(&request, &is_done, MPI_STATUS_IGNORE), is_done == 0;) {
    if (waited.elapsed_s() < kEagerS) {
      std::this_thread::yield();
    } else {
      std::this_thread::sleep_for(std::chrono::microseconds(500));
    }
  }
}

}  // namespace

Cluster::Cluster() {
  int threading = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &threading);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  int neighbours = 1;
  MPI_Comm_size(machine, &neighbours);
  MPI_Comm_free(&machine);
  const auto cores = static_cast<int>(std::thread::hardware_concurrency());
  threads_ = std::clamp(cores / neighbours, 1, available_threads());
  if (threading < MPI_THREAD_FUNNELED) threads_ = 1;  // MPI may give less than was asked for.
}

Cluster::~Cluster() { MPI_Finalize(); }

std::vector<std::string> Cluster::all_gather(std::string_view message) const {
  const std::int64_t own_bytes = std::ssize(message);
  std::vector<std::int64_t> bytes(size_);
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallgather(&own_bytes, 1, MPI_INT64_T, bytes.data(), 1, MPI_INT64_T, MPI_COMM_WORLD,
                 &request);
  wait_politely(request);
  const std::int64_t total = std::reduce(bytes.begin(), bytes.end());
  if (total > std::numeric_limits<int>::max()) {
    throw Error("the ranks have {} bytes to exchange at once; the limit is 2 GiB", total);
  }

  const std::vector<int> counts(bytes.begin(), bytes.end());
  std::vector<int> starts(size_);
  std::exclusive_scan(counts.begin(), counts.end(), starts.begin(), 0);
  std::string all(total, '\0');
  MPI_Iallgatherv(message.data(), counts[rank_], MPI_BYTE, all.data(), counts.data(), starts.data(),
                  MPI_BYTE, MPI_COMM_WORLD, &request);
  wait_politely(request);
  ++exchanges_;
  exchanged_bytes_ += total;

  std::vector<std::string> messages(size_);
  for (int rank = 0; rank < size_; ++rank) messages[rank] = all.substr(starts[rank], counts[rank]);
  return messages;
}

void Cluster::abort(int status) {
  MPI_Abort(MPI_COMM_WORLD, status);
  std::_Exit(status);
}

#else

Cluster::Cluster() {
  throw Error(
      "this build has no MPI; install it (apt-get install libopenmpi-dev), and build again");
}
Cluster::~Cluster() = default;
std::vector<std::string> Cluster::all_gather(std::string_view message) const {
  return Communicator::all_gather(message);
}
void Cluster::abort(int status) { std::_Exit(status); }

#endif

}  // namespace neuristor
