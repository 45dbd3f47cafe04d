// The processes that work on one job together.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace neuristor {

// This one is a single process, and a cluster's derives from it. To keep results independent of the
// size, cut a job into parts without regard to it, and combine their results in order.
class Communicator {
 public:
  Communicator() = default;
  Communicator(const Communicator&) = delete;
  Communicator& operator=(const Communicator&) = delete;
  virtual ~Communicator() = default;

  [[nodiscard]] static const Communicator& solo() {
    static const Communicator communicator;
    return communicator;
  }

  [[nodiscard]] virtual int rank() const { return 0; }
  [[nodiscard]] virtual int size() const { return 1; }
  // Gives each rank's message, by rank. All must call it equally often, each from one thread.
  [[nodiscard]] virtual std::vector<std::string> all_gather(std::string_view message) const {
    return {std::string(message)};
  }

  // Only the root writes a run, and reports.
  [[nodiscard]] bool is_root() const { return rank() == 0; }
  [[nodiscard]] std::string broadcast(std::string_view message) const {
    return all_gather(is_root() ? message : "").front();
  }
  void barrier() const { static_cast<void>(all_gather("")); }

  // The parts of a job are dealt out in turn.
  [[nodiscard]] int owner_of(int part) const { return part % size(); }
  [[nodiscard]] std::vector<int> own_parts(int parts) const {
    std::vector<int> own;
    for (int part = rank(); part < parts; part += size()) own.push_back(part);
    return own;
  }
};

}  // namespace neuristor
