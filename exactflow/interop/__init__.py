"""Functions with the arguments and result shapes of SciPy's and POT's. They read floats as their binary values."""

from exactflow.interop.like_pot import emd, emd2
from exactflow.interop.like_scipy import linear_sum_assignment, maximum_flow

__all__ = ["emd", "emd2", "linear_sum_assignment", "maximum_flow"]
