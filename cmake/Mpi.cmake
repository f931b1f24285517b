# The optional rngscope-mpi executable.
