cimport cython

ctypedef long long word

@cython.locals(view='int[::1]')
cpdef object narrow(const word[::1] words)
@cython.locals(view='long long[::1]')
cpdef object shifted(words, word amount)
@cython.locals(least=word, greatest=word)
cpdef tuple extremes(const word[::1] words)
@cython.locals(first='int[::1]', following='int[::1]', arc=int, v=int, w=int, step=int)
cpdef object residual_reach(int node_count, int[::1] tail, int[::1] head, lower, upper, flow, seeds)
@cython.locals(
    first='int[::1]', following='int[::1]', heap='int[::1]', place='int[::1]', distance='long long[::1]',
    arc=int, v=int, w=int, count=int, through=word,
)
cpdef void hang_on_shortest_paths(
    int[::1] tail, int[::1] head, word[::1] cost, word[::1] capacity, word[::1] supply, int[::1] parent, int[::1] link
)
cdef void sift_up(int[::1] heap, int[::1] place, word[::1] key, int v) noexcept
@cython.locals(k=int, child=int)
cdef void sift_down(int[::1] heap, int[::1] place, word[::1] key, int v, int count) noexcept
