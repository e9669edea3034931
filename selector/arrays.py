"""Names for the array types that formulas take and give."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

# One number or an array of them. Formulas broadcast, and numpy's types cannot follow that.
Number: TypeAlias = Any
# One truth value or an array of them.
Truth: TypeAlias = Any

Floats: TypeAlias = NDArray[np.float64]
Indices: TypeAlias = NDArray[np.intp]
Mask: TypeAlias = NDArray[np.bool_]
