cimport cython

ctypedef long long word

@cython.locals(
    parent='int[::1]', link='int[::1]', first='int[::1]', following='int[::1]', queue='int[::1]', seen='signed char[::1]',
    in_forest='signed char[::1]', root=int, done=int, count=int, v=int, w=int, step=int, arc=int,
)
cpdef void cancel_free_cycles(int node_count, int[::1] tail, int[::1] head, word[::1] cost, word[::1] capacity, word[::1] flow)
@cython.locals(arc=int)
cdef void list_free_arcs(int[::1] tail, int[::1] head, word[::1] capacity, word[::1] flow, int[::1] first, int[::1] following) noexcept
@cython.locals(full='signed char[::1]')
cpdef object full_arcs(word[::1] capacity, word[::1] flow)
@cython.locals(below=int, arc=int, above=int, upper=int)
cdef void make_root(int[::1] parent, int[::1] link, int v) noexcept
@cython.locals(
    price=word, ahead=word, behind=word, room=word, forth=word, back=word, amount=word, ahead_block=int, behind_block=int,
    block=int, v=int, root=int, step=int,
)
cdef void cancel_cycle(
    int[::1] tail, int[::1] head, word[::1] cost, word[::1] capacity, word[::1] flow, int[::1] parent, int[::1] link, int arc
) noexcept
@cython.locals(
    first='int[::1]', free='int[::1]', following='int[::1]', heap='int[::1]', place='int[::1]', stack='int[::1]',
    distance='long long[::1]', hung='signed char[::1]', arc=int, v=int, w=int, count=int, depth=int, step=int, through=word,
    level=word, own=word,
)
cpdef void hang_on_flow(
    int[::1] tail, int[::1] head, word[::1] cost, word[::1] capacity, word[::1] flow, word[::1] price, word unit,
    int[::1] parent, int[::1] link,
)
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
