#include "sim/eda/lockstep/shared_batches.h"

#include <deque>
#include <sstream>

#include "model/base/subprocess.h"

namespace neuristor {

std::vector<BatchResult> run_shared(
    const BatchSharing& sharing,
    const std::function<void(const std::vector<int>& batches, const SendResult& send)>& work,
    const std::function<void(int done)>& on_batch) {
  const Communicator& communicator = *sharing.communicator;
  const std::vector<int> own = communicator.own_parts(sharing.batches);
  const std::size_t processes = std::min<std::size_t>(sharing.processes, own.size());

  std::deque<Worker> workers;
  for (std::size_t worker = 0; worker < processes; ++worker) {
    std::vector<int> share;
    for (std::size_t at = worker; at < own.size(); at += processes) share.push_back(own[at]);
    workers.emplace_back([&](const Worker::Send& send) {
      work(share, [&](const BatchResult& result) { send(pack(result)); });
    });
  }

  std::string lines;  // A packed result has no line break.
  for (std::size_t at = 0; at < own.size(); ++at) {
    const std::string packed = workers[at % processes].receive();
    lines += packed + '\n';
    on_batch(own[at] + 1);
    if (sharing.stops_at_mismatch && unpack(packed).mismatch) break;
  }
  workers.clear();

  std::vector<std::istringstream> by_rank;
  for (const std::string& message : communicator.all_gather(lines)) by_rank.emplace_back(message);
  std::vector<BatchResult> results;
  for (int batch = 0; batch < sharing.batches; ++batch) {
    std::string packed;
    std::getline(by_rank[communicator.owner_of(batch)], packed);
    if (results.emplace_back(unpack(packed)).mismatch && sharing.stops_at_mismatch) break;
  }
  on_batch(sharing.batches);
  return results;
}

}  // namespace neuristor
