#!/bin/bash
# From this folder:  sbatch job.sh [NAME=VALUE...] [OPTIONS]
# Add what your cluster needs, such as --account, --partition and "module load" lines.
#SBATCH --job-name=@NAME@
#SBATCH --ntasks=2
#SBATCH --time=00:10:00
#SBATCH --output=job-%j.log

# The compute nodes must see the program and this folder.
exadevs=@PROGRAM@
srun --mpi=pmix "$exadevs" run @NAME@ --load build/lib@NAME@.so --json "$@" >"job-$SLURM_JOB_ID.json"
