// The bundles that modules pass to one another. Each module includes this in its body, so that the types
// follow its parameters and are not global. Its ports carry them as plain vectors.
// Yosys 0.23 loses the sign of a struct member, so members are plain vectors. Those marked "signed"
// go through a signed port or variable before any arithmetic.
`include "neuristor_register_types.svh"

// What each block of registers sees of the bus, and answers. Words are addresses over 4.
typedef struct packed {
  logic                                  write;
  logic                                  busy;
  logic [neuristor_pkg::RegWordBits-1:0] write_word;
  logic [31:0]                           data;
  logic [neuristor_pkg::RegWordBits-1:0] read_word;
} reg_bus_t;

typedef struct packed {
  logic        writable;
  logic        readable;
  logic [31:0] data;
} reg_reply_t;

// A threshold neuron keeps Q in a, P in current, and R in v. A leaky one keeps its current in a and its
// membrane in current, and shows its output in v.
typedef struct packed {
  logic [CurrentBits-1:0] a;        // signed
  logic [CurrentBits-1:0] current;  // signed
  logic [XBits-1:0]       x1;
  logic [XBits-1:0]       x2;
  logic [VBits-1:0]       v;        // signed
} state_t;

// Which signals of an update were clamped.
typedef struct packed {
  logic v;
  logic x2;
  logic x1;
  logic current;
  logic a;
  logic input_current;
} clamped_t;

// Travels down the pipeline beside a group's update.
typedef struct packed {
  logic [LayerBits-1:0] layer;
  logic [GroupBits-1:0] group;  // its place in each lane's RAM
  logic [Lanes-1:0]     lanes;  // that hold a neuron
  logic                                first_step;
  logic                                last_step;
  logic                                last_group;
  logic                                judged;
  logic                                first_vote;
} tag_t;

// The factor gain * 2^(ScaleHeadroomBits - shift).
typedef struct packed {
  logic [CoefficientBits-1:0] gain;
  logic [neuristor_pkg::ShiftBits-1:0]       shift;
} scale_t;

// One entry of J and of H.
typedef struct packed {
  logic                                   write;
  logic [AddressBits-1:0]  address;
  logic [ClassBits-1:0]    class_index;
  logic                                   readout;   // 1 for +1, and 0 for -1
  logic [neuristor_pkg::FeedbackBits-1:0] feedback;  // signed
} table_write_t;

// The part of their scores that VoteLanes classes get in one step.
typedef struct packed {
  logic                                                        first_step;
  logic                                                        last_step;
  logic                                                        last_group;
  logic                                                        is_checked;  // for an early answer
  logic [VoteLanes*VoteBits-1:0] values;  // each signed
} vote_t;

// Travels beside a neuron's error.
typedef struct packed {
  logic [LayerBits-1:0]   layer;
  logic [AddressBits-1:0] neuron;
  logic [AddressBits-1:0] address;
  logic                                  last;  // of the pass
} visit_t;

typedef struct packed {
  logic [LayerBits-1:0]    layer;
  logic [AddressBits-1:0]  neuron;
  logic [neuristor_pkg::ThetaIntBits-1:0] size;
} event_t;

// Where a population's map of one step is, in the router's RAM.
typedef struct packed {
  logic [MapBits-LaneBits-1:0] base;
  logic [DepthShiftBits-1:0]   depth_shift;
  logic [DelayBits-1:0]        step;
} ring_t;
