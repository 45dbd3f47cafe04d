// The ranks that mpirun or srun started, as a communicator.
#pragma once

#include <cstdint>
#include <memory>

#include "model/base/communicator.h"

namespace neuristor {

class Cluster final : public Communicator {
 public:
  // Null unless this process is one of several. Throws an Error if it is, in a build without MPI.
  [[nodiscard]] static std::unique_ptr<Cluster> join();

  Cluster(const Cluster&) = delete;
  Cluster& operator=(const Cluster&) = delete;
  ~Cluster() override;

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }
  [[nodiscard]] std::vector<std::string> all_gather(std::string_view message) const override;

  // This rank's share of the cores of its machine.
  [[nodiscard]] int threads() const { return threads_; }
  // So far: a line that says how many exchanges there were, and how much they carried.
  [[nodiscard]] std::string traffic() const;
  // Ends every rank, since the others would wait for this one for ever.
  [[noreturn]] static void abort(int status);

 private:
  Cluster();

  int rank_ = 0;
  int size_ = 1;
  int threads_ = 1;
  mutable std::int64_t exchanges_ = 0;
  mutable std::int64_t exchanged_bytes_ = 0;
};

}  // namespace neuristor
