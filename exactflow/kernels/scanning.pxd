cimport cython

@cython.locals(end=Py_ssize_t, rows=Py_ssize_t, at=Py_ssize_t, start=Py_ssize_t, column=int, negative=bint, value='long long')
cpdef tuple scan_arcs(const unsigned char[::1] data, Py_ssize_t position, int width, long long[::1] table, Py_ssize_t filled)
