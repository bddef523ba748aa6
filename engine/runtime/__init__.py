"""What compiled kernels stand on: arrays, records, prefetching, cancelling and solver pools."""
