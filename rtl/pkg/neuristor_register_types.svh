// Generated from rtl/registers.toml by `make registers`. Do not edit.

typedef struct packed {
  logic [LayerBits-1:0] last_layer;
  logic [StepBits-1:0]  last_step;
  logic [StepBits-1:0]  last_phase;
  logic                 frames;
} schedule_regs_t;

typedef struct packed {
  logic                 spike_enable;
  logic [LayerBits-1:0] spike_layer;
} watch_regs_t;

typedef struct packed {
  logic [CoefficientBits-1:0] synapse_leak;
  logic [CoefficientBits-1:0] synapse_gain;
} synapse_regs_t;

typedef struct packed {
  logic [VBits-1:0]           spike_level;  // signed
  logic [CoefficientBits-1:0] slope;
  logic [CoefficientBits-1:0] rate;
  logic [ZBits-1:0]           on1;  // signed
  logic [ZBits-1:0]           on2;  // signed
  logic [ZBits-1:0]           off1;  // signed
  logic [ZBits-1:0]           off2;  // signed
  logic [VBits-1:0]           e1;  // signed
  logic [VBits-1:0]           e2;  // signed
  logic [CBits-1:0]           c;
  logic [XBits-1:0]           g_off;
  logic                       implicit_step;
} mif_regs_t;

typedef struct packed {
  logic [VBits-1:0] rest_v;  // signed
  logic [XBits-1:0] rest_x1;
  logic [XBits-1:0] rest_x2;
} rest_regs_t;

typedef struct packed {
  logic [CoefficientBits-1:0] trace_leak;
  logic [CoefficientBits-1:0] refractory_leak;
  logic [VBits-1:0]           refractory_step;  // signed
  logic [CoefficientBits-1:0] spike_weight;
} threshold_regs_t;

typedef struct packed {
  logic [CoefficientBits-1:0]          input_weight;
  logic [CoefficientBits-1:0]          input_dac_gain;
  logic [neuristor_pkg::ShiftBits-1:0] input_dac_shift;
} input_regs_t;

typedef struct packed {
  logic [CoefficientBits-1:0] leaky_rise_kept;
  logic [CoefficientBits-1:0] leaky_current_leak;
  logic [CoefficientBits-1:0] leaky_gain;
  logic [CoefficientBits-1:0] leaky_membrane_leak;
  logic [CurrentBits-1:0]     leaky_bias;  // signed
  logic [CurrentBits-1:0]     leaky_threshold;  // signed
  logic [CurrentBits-1:0]     leaky_reset;  // signed
  logic [1:0]                 leaky_mode;
} leaky_regs_t;

typedef struct packed {
  logic                learn;
  logic [StepBits-1:0] first_vote_step;
} judging_regs_t;

typedef struct packed {
  logic [ClassBits-1:0]  label;
  logic [ClassBits-1:0]  last_class;
  logic [VoteBits-1-1:0] target;
} loss_regs_t;

typedef struct packed {
  logic [1:0]                               form;
  logic [neuristor_pkg::EventRateBits-1:0]  event_rate;
  logic [neuristor_pkg::ThetaShiftBits-1:0] theta_shift;
} trigger_regs_t;

typedef struct packed {
  logic [AddressBits-1:0] last_neuron;
  logic [AddressBits-1:0] first_address;
  logic [BlockBits-1:0]   last_block;
} shape_regs_t;

typedef struct packed {
  logic [CoefficientBits-1:0]          input_gain;
  logic [neuristor_pkg::ShiftBits-1:0] input_shift;
} input_scale_regs_t;

typedef struct packed {
  logic [CoefficientBits-1:0]          dac_gain;
  logic [neuristor_pkg::ShiftBits-1:0] dac_shift;
} dac_scale_regs_t;

typedef struct packed {
  logic [RowBits-1:0]                      last_channel;
  logic [neuristor_pkg::SideBits-1:0]      last_x;
  logic [MapBits-1:0]                      plane;
  logic [MapBits-1:0]                      map_base;
  logic [neuristor_pkg::PoolShiftBits-1:0] pool_shift;
  logic                                    pool_max;
  logic [neuristor_pkg::SideBits-1:0]      last_tap;
  logic [neuristor_pkg::SideBits-1:0]      padding;
  logic [neuristor_pkg::SideBits-1:0]      step;
  logic [neuristor_pkg::SideBits-1:0]      last_corner;
} window_regs_t;

typedef struct packed {
  logic [LayerBits-1:0] from_population;
  logic [DelayBits-1:0] from_delay;
  logic [RowBits-1:0]   from_last_channel;
  logic [MapBits-1:0]   from_plane;
  logic [RowBits-1:0]   from_last_x;
  logic [GridBits-1:0]  from_last_y;
  logic [RowBits-1:0]   kernel_last_x;
  logic [GridBits-1:0]  kernel_last_y;
  logic [GridBits-1:0]  stride_x;
  logic [GridBits-1:0]  stride_y;
  logic [GridBits-1:0]  padding_x;
  logic [GridBits-1:0]  padding_y;
  logic                 ends_layer;
} projection_regs_t;

typedef struct packed {
  logic [ColumnBits-1:0]       last_column;
  logic [GridBits-1:0]         grid_last_x;
  logic [GridBits-1:0]         grid_last_y;
  logic [2:0]                  grid_pool;
  logic [MapBits-1:0]          grid_plane;
  logic [MapBits-LaneBits-1:0] grid_base;
  logic [DepthShiftBits-1:0]   depth_shift;
  logic [TableBits-1:0]        first_projection;
} population_regs_t;

typedef struct packed {
  logic [CoefficientBits-1:0]          width_gain;
  logic [neuristor_pkg::ShiftBits-1:0] width_shift;
} width_scale_regs_t;

typedef struct packed {
  logic [VBits-1:0] box_low;  // signed
  logic [VBits-1:0] box_high;  // signed
} box_regs_t;
