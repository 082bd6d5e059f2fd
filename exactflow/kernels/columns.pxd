cimport cython

ctypedef long long word
ctypedef word[::1] words
ctypedef int[::1] indices

ctypedef fused Column:
    words
    indices
    list

@cython.locals(view='int[::1]')
cpdef object narrow(const word[::1] words)
@cython.locals(view='long long[::1]')
cpdef object shifted(object words, word amount)
@cython.locals(view='long long[::1]')
cpdef object clipped(const word[::1] capacity, word limit)
@cython.locals(least=word, greatest=word)
cpdef tuple extremes(const word[::1] words)
cpdef list positions_of(const word[::1] words, word value, bint equal)
@cython.locals(view='long long[::1]', x=double)
cpdef object rounded(const double[::1] doubles, double scale)
@cython.locals(size=Py_ssize_t, rows=Py_ssize_t, extra=Py_ssize_t, strip=Py_ssize_t, row=Py_ssize_t, start=Py_ssize_t, place=Py_ssize_t)
cpdef void interleave(Column column, Column mixed, Py_ssize_t stride, bint back)
