cimport cython

ctypedef long long word


@cython.final
cdef class Forest:
    cdef public int size, highest
    cdef public word mergers
    cdef public int[::1] first, target, mate, place, label, count, current, up, child, after, before, unseen, front, back
    cdef public word[::1] room, excess


@cython.locals(v=int, edge=int)
cpdef void start(Forest forest, int[::1] tail, int[::1] head, word[::1] capacity, int source, int sink)
cdef void enqueue(Forest forest, int root) noexcept
cdef void attach(Forest forest, int v, int edge) noexcept
cdef void detach(Forest forest, int v) noexcept
cpdef bint run(Forest forest, word steps)
cdef void retire(Forest forest, int root) noexcept
@cython.locals(edge=int, level=int, v=int, w=int)
cdef void search(Forest forest, int root) noexcept
cdef void merge(Forest forest, int v, int edge) noexcept
cdef void push(Forest forest, int v) noexcept
@cython.locals(amount=word)
cdef void send_back(Forest forest, int edge, word most) noexcept
@cython.locals(inward='signed char[::1]', order='int[::1]', edge=int, v=int, position=int)
cpdef void recover_flow(Forest forest, int[::1] tail, int[::1] head, int source, int sink)
@cython.locals(state='signed char[::1]', v=int, root=int, count=int, depth=int, edge=int, top=int, position=int, amount=word)
cdef int upstream_first(Forest forest, signed char[::1] inward, int[::1] order, int source, int sink) except -1
@cython.locals(seen='signed char[::1]', done=int, count=int, edge=int, v=int)
cpdef list source_side(Forest forest, int source)
@cython.locals(flow='long long[::1]')
cpdef object arc_flows(Forest forest, word[::1] capacity)
