cimport cython

ctypedef long long word


@cython.final
cdef class Phase:
    cdef public int size, bits, front, back
    cdef public word floor
    cdef public int[::1] first, target, mate, place, current, queue, path, rank, bucket, after, before
    cdef public word[::1] excess, price, room, span, cost
    cdef public signed char[::1] queued


@cython.locals(near='signed char[::1]', reduced=word)
cpdef object near_arcs(
    int[::1] tail, int[::1] head, word[::1] cost, word[::1] capacity, word[::1] flow, word[::1] price, word unit, word window
)
@cython.locals(edge=int, v=int, reduced=word, amount=word)
cpdef void saturate(Phase phase, int[::1] tail, int[::1] head, word[::1] cost, word[::1] capacity, word[::1] flow, word unit)
@cython.locals(changed=word, amount=word)
cpdef word unload(Phase phase, word[::1] capacity, word[::1] flow)
cdef void enqueue(Phase phase, int v) noexcept
@cython.locals(v=int, w=int, edge=int, size=int, waiting=int, level=int, through=word, steps=word, lowest=word)
cpdef bint update_prices(Phase phase)
cdef void move(Phase phase, int v, int rank) noexcept
@cython.locals(
    epsilon=word, own=word, best=word, offer=word, amount=word, start=int, tip=int, length=int, edge=int, stop=int,
    before=int, step=int, w=int,
)
cpdef int discharge(Phase phase, word work)
