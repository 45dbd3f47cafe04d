#include "sim/eda/lockstep/port_table.h"

#include <fmt/format.h>

#include <stdexcept>

namespace neuristor {
namespace {

constexpr bool kSigned = true;

template <typename Bundle>
class Lister {
 public:
  Lister(std::vector<Port<Bundle>>& ports, const char* suffix, int lanes)
      : ports_(ports), suffix_(suffix), lanes_(lanes) {}

  // A port that always counts. The data ports after it count while it is not 0.
  void signal(std::string_view member, std::int64_t Bundle::* word, int bits = 1) {
    valid_ = filled_ = -1;
    data(member, word, bits);
    valid_ = static_cast<int>(ports_.size()) - 1;
  }
  void data(std::string_view member, std::int64_t Bundle::* word, int bits,
            bool is_signed = false) {
    ports_.push_back({name_of(member), member, bits, is_signed, 1, word, nullptr, valid_});
  }
  void data(std::string_view member, LaneWords Bundle::* words, int bits, bool is_signed = false) {
    ports_.push_back(
        {name_of(member), member, bits, is_signed, lanes_, nullptr, words, valid_, filled_});
  }
  void last_port_names_lanes() { filled_ = static_cast<int>(ports_.size()) - 1; }

 private:
  [[nodiscard]] std::string name_of(std::string_view member) const {
    return member == "rst_n" ? "rst_ni" : std::string(member) + suffix_;
  }

  std::vector<Port<Bundle>>& ports_;
  const char* suffix_;
  int lanes_;
  int valid_ = -1;
  int filled_ = -1;
};

// Takes the list in the place of a Lister, so that the comparison of each cycle is straight code.
// Which ports count changes at random, so it branches on that only to skip a port's lanes.
class Comparer {
 public:
  Comparer(const CorePorts& golden, const CorePorts& rtl, int lanes)
      : golden_(golden), rtl_(rtl), lanes_(lanes) {}

  [[gnu::always_inline]] void signal(std::string_view /*member*/, Word CorePorts::* word,
                                     int /*bits*/ = 1) {
    differing_ |= golden_.*word ^ rtl_.*word;
    last_ = golden_.*word;
    filled_ = valid_ = last_ != 0 ? -1 : 0;
  }
  void data(std::string_view /*member*/, Word CorePorts::* word, int /*bits*/,
            bool /*is_signed*/ = false) {
    differing_ |= (golden_.*word ^ rtl_.*word) & valid_;
    last_ = golden_.*word;
  }
  void data(std::string_view /*member*/, LaneWords CorePorts::* words, int /*bits*/,
            bool /*is_signed*/ = false) {
    if (filled_ == 0) return;
    for (int lane = 0; lane < lanes_; ++lane) {
      differing_ |= ((golden_.*words)[lane] ^ (rtl_.*words)[lane]) & -((filled_ >> lane) & 1);
    }
  }
  void last_port_names_lanes() { filled_ = last_ & valid_; }

  [[nodiscard]] bool agree() const { return differing_ == 0; }

 private:
  const CorePorts& golden_;
  const CorePorts& rtl_;
  int lanes_;
  Word last_ = 0;
  Word valid_ = 0;  // As a mask.
  Word filled_ = 0;
  Word differing_ = 0;
};

// A member's name and its pointer, in the bundle that `Ports` is at that place.
#define PORT(member) #member, &Ports::member

void list_host(Lister<HostPorts> list, const CoreVariant& variant) {
  using Ports = HostPorts;
  list.signal(PORT(rst_n));
  list.signal(PORT(test_enable));
  list.signal(PORT(axi_awvalid));
  list.data(PORT(axi_awaddr), spec::kRegAddressBits);
  list.signal(PORT(axi_wvalid));
  list.data(PORT(axi_wdata), 32);
  list.data(PORT(axi_wstrb), 4);
  list.signal(PORT(axi_bready));
  list.signal(PORT(axi_arvalid));
  list.data(PORT(axi_araddr), spec::kRegAddressBits);
  list.signal(PORT(axi_rready));
  list.signal(PORT(event_valid));
  list.data(PORT(event_row), variant.row_bits);
  list.data(PORT(event_value), variant.dac_bits, kSigned);
  list.data(PORT(event_last), 1);
  list.signal(PORT(spike_ready));
  list.signal(PORT(class_ready));
}

void list_tiles(Lister<TilePorts> list, const CoreVariant& variant) {
  using Ports = TilePorts;
  list.signal(PORT(row_ready));
  list.signal(PORT(read_ready));
  list.signal(PORT(column_valid));
  list.data(PORT(column_codes), variant.adc_bits, kSigned);
  list.signal(PORT(pulse_ready));
  list.signal(PORT(sense_ready));
  list.data(PORT(sense_code), spec::kSenseBits);
}

template <typename List>
[[gnu::always_inline]] inline void list_outputs(List& list, const CoreVariant& variant) {
  using Ports = CorePorts;
  constexpr int kClampBits = 6;
  constexpr int kLevelBits = spec::kPulseCountBits + 1;
  const WordLengths& formats = variant.formats;
  list.signal(PORT(trace_lanes), variant.lanes());
  list.last_port_names_lanes();
  list.data(PORT(trace_group), variant.address_bits - variant.lane_bits);
  list.data(PORT(trace_a), formats.current_bits(), kSigned);
  list.data(PORT(trace_current), formats.current_bits(), kSigned);
  list.data(PORT(trace_x1), formats.x_frac_bits);
  list.data(PORT(trace_x2), formats.x_frac_bits);
  list.data(PORT(trace_v), formats.v_bits(), kSigned);
  list.data(PORT(trace_u), formats.v_bits(), kSigned);
  list.data(PORT(trace_clamped), kClampBits);
  list.signal(PORT(row_valid));
  list.data(PORT(row_layer), variant.layer_bits);
  list.data(PORT(row_group), variant.row_bits - variant.lane_bits);
  list.data(PORT(row_lanes), variant.lanes());
  list.last_port_names_lanes();
  list.data(PORT(row_codes), variant.dac_bits, kSigned);
  list.data(PORT(row_pulses), kLevelBits, kSigned);
  list.signal(PORT(pulse_valid));
  list.data(PORT(pulse_layer), variant.layer_bits);
  list.data(PORT(pulse_neuron), variant.address_bits);
  list.data(PORT(pulse_level), kLevelBits, kSigned);
  list.data(PORT(pulse_width), variant.pulse_cycle_bits());
  list.data(PORT(pulse_last), 1);
  list.signal(PORT(pulse_up));
  list.signal(PORT(pulse_down));
  list.signal(PORT(read_valid));
  list.data(PORT(read_layer), variant.layer_bits);
  list.signal(PORT(column_ready));
  list.signal(PORT(spike_valid));
  list.data(PORT(spike_neuron), variant.address_bits);
  list.data(PORT(spike_tick), 1);
  list.signal(PORT(class_valid));
  list.data(PORT(class_index), variant.class_bits);
  list.data(PORT(class_score), variant.score_bits(), kSigned);
  list.signal(PORT(event_ready));
  list.signal(PORT(axi_awready));
  list.signal(PORT(axi_wready));
  list.signal(PORT(axi_bvalid));
  list.data(PORT(axi_bresp), 2);
  list.signal(PORT(axi_arready));
  list.signal(PORT(axi_rvalid));
  list.data(PORT(axi_rdata), 32);
  list.data(PORT(axi_rresp), 2);
  list.signal(PORT(irq));
  // neuristor_core lacks the rest. They come last, so that leaving them out moves no index.
  list.signal(PORT(abort));
  list.signal(PORT(select_valid));
  list.data(PORT(select_first), 1);
  list.data(PORT(select_layer), variant.layer_bits);
  list.data(PORT(select_group), variant.row_bits - variant.lane_bits);
  list.data(PORT(select_pulses), kLevelBits, kSigned);
  list.signal(PORT(cell_valid));
  list.data(PORT(cell_address), 32);
  list.data(PORT(cell_target), spec::kSenseBits);
  list.signal(PORT(cell_set));
  list.signal(PORT(cell_reset));
  list.signal(PORT(sense_valid));
}

#undef PORT

}  // namespace

PortTable::PortTable(const CoreVariant& variant) : variant_(variant) {
  list_host({host, "_i", variant.lanes()}, variant);
  list_tiles({tiles, "_i", variant.lanes()}, variant);
  Lister lister(outputs, "_o", variant.lanes());
  list_outputs(lister, variant);
  std::size_t bytes = 0;
  for (const auto& port : outputs) bytes += port.word != nullptr ? sizeof(Word) : sizeof(LaneWords);
  if (bytes != sizeof(CorePorts)) throw std::logic_error("an output would not be compared");
}

bool PortTable::agree(const CorePorts& golden, const CorePorts& rtl) const {
  Comparer comparer(golden, rtl, variant_.lanes());
  list_outputs(comparer, variant_);
  return comparer.agree();
}

std::vector<Difference> PortTable::differences(const CorePorts& golden,
                                               const CorePorts& rtl) const {
  std::vector<Difference> found;
  for (const Port<CorePorts>& port : outputs) {
    for (int lane = 0; lane < port.lanes; ++lane) {
      const Word expected = port.get(golden, lane);
      const Word actual = port.get(rtl, lane);
      if (expected == actual || !counts(port, golden, lane) || !counts(port, rtl, lane)) continue;
      found.push_back(
          {port.lanes == 1 ? port.name : fmt::format("{}[{}]", port.name, lane), expected, actual});
    }
  }
  return found;
}

}  // namespace neuristor
