cimport cython

ctypedef long long word

@cython.locals(first='int[::1]', following='int[::1]', arc=int, v=int, w=int, step=int)
cpdef object residual_reach(int node_count, int[::1] tail, int[::1] head, lower, upper, flow, seeds)
@cython.locals(first='int[::1]', place='int[::1]', target='int[::1]', mate='int[::1]', arc=int, v=int, along=int, against=int)
cpdef tuple lay_out(int node_count, int[::1] tail, int[::1] head, signed char[::1] chosen)
