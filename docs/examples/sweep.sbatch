#!/bin/bash
#SBATCH --job-name=neuristor-sweep
#SBATCH --nodes=4
#SBATCH --ntasks-per-node=32
#SBATCH --cpus-per-task=1
#SBATCH --time=01:00:00
#SBATCH --requeue
# A job that is requeued, or submitted again, goes on where it stopped.
set -euo pipefail

mpirun neuristor sweep runs/quickstart --threads 1 --chips 128 \
  --over device.stuck_high=0,0.001,0.003,0.01 --over wires.row_ohm=0,1,3 --out sweeps/stuck-cells
