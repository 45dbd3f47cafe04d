// The example chip, built for the exported network.
`include "neuristor_network.svh"

module neuristor_example;
  neuristor_system #(`NEURISTOR_NETWORK) u_system ();
endmodule
