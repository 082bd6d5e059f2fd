cimport cython

ctypedef long long word
ctypedef word[::1] words

ctypedef fused Column:
    words
    list

ctypedef fused Scalar:
    word
    object


@cython.final
cdef class Tree:
    cdef public int root, arc_count, block, cursor, candidate_count, entering, leaving
    cdef public word pivots, work, effort
    cdef public int[::1] tail, head, parent, link, after, before, size, last, cycle, candidates
    cdef public signed char[::1] turned, upward


@cython.locals(child='int[::1]', sibling='int[::1]', v=int, w=int, previous=int)
cpdef void thread(Tree tree)
cdef void join(Tree tree, int first, int second) noexcept
@cython.locals(arc=int)
cpdef void orient(Tree tree, Column cost)
@cython.locals(arc=int, v=int)
cpdef void adopt(Tree tree, word[::1] capacity, const signed char[::1] full)
cdef void turn(Tree tree, Column cost, int arc)
cpdef void set_potentials(Tree tree, Column cost, Column potential, object penalty)
@cython.locals(empty=bint, full=bint, arc=int, v=int)
cpdef int set_flows(Tree tree, Column cost, Column capacity, Column supply, Column rise, Column fall, bint strongly)
cdef void hang(Tree tree, Column rise, Column fall, int v, Scalar flow, Scalar capacity)
cpdef int run(Tree tree, Column cost, Column capacity, Column rise, Column fall, Column potential, Column gains, word work, word pivots, word drift)
@cython.locals(room=int, kept=int, position=int, arc=int, start=int, stop=int)
cdef int choose_entering(Tree tree, Column cost, Column potential, Column gains) except -2
cdef int shortlist(Tree tree, Column gains, int kept, int arc, Scalar reduced)
@cython.locals(on_head_side=bint, down_block=int, up_block=int, top=int, inner=int, outer=int, low=int, high=int)
cdef bint pivot(Tree tree, Column cost, Column capacity, Column rise, Column fall, Column potential, word drift)
@cython.locals(position=int)
cdef void push(Tree tree, Column along, Column against, int start, int stop, Scalar amount)
cdef void reverse_stem(Tree tree, Column rise, Column fall, int inner, int top)
@cython.locals(lost=int)
cdef void rehang(Tree tree, int inner, int outer, int top, int moved) noexcept
@cython.locals(position=int)
cdef void resize(Tree tree, int start, int stop, int other_start, int other_stop, int moved) noexcept
cdef void replace_last(Tree tree, int v, int old, int new) noexcept
@cython.locals(count=int, _=int)
cdef void shift_potentials(Tree tree, Column potential, int top, Scalar amount, word drift)
@cython.locals(v=int, arc=int)
cpdef void arc_flows(Tree tree, Column capacity, Column rise, Column fall, Column carried)
cpdef bint uses_artificial_arcs(Tree tree, Column rise, Column fall)
@cython.locals(arc=int)
cpdef list doubtful_arcs(Tree tree, Column cost, Column potential, word margin)
