"""What other libraries' arrays do, so that the tests need none of those libraries."""

import numpy as np


class ArrayAlone:
    """Like a PyArrow array, it has `__array__` and no shape."""

    def __init__(self, values):
        self._array = np.array(values)

    def __array__(self, dtype=None, copy=None):
        return self._array


class Tensor:
    """Like a PyTorch tensor that needs gradients, it has `tolist`, and its `__array__` raises."""

    def __init__(self, values):
        self._values, self.shape = values, np.shape(values)

    def __array__(self, dtype=None, copy=None):
        raise RuntimeError("Can't call numpy() on Tensor that requires grad.")

    def tolist(self):
        return self._values


class Frame(ArrayAlone):
    """Like a pandas DataFrame, it has the length of its rows, and iterates over its labels."""

    def __init__(self, **columns):
        super().__init__(np.transpose(list(columns.values())))
        self.columns, self.shape = list(columns), self._array.shape

    def __len__(self):
        return self.shape[0]

    def __iter__(self):
        return iter(self.columns)
