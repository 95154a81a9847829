"""What compiled code is built from: the jit decorators, SIMD lanes, small tensors and threads."""
