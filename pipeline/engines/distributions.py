"""The distribution functions that SQL lacks, from SciPy. A result that is not finite is NULL."""

from typing import Any

from ..core.arrays import as_arrow, as_numpy

# SQL name: SciPy's function, and the SQL arguments in the order that SciPy takes them.
FUNCTIONS: dict[str, tuple[str, tuple[int, ...]]] = {
    "gamma_quantile": ("gammaincinv", (1, 0)),  # (p, shape), at scale 1
    "gamma_cdf": ("gammainc", (1, 0)),  # (x, shape)
    "gamma_tail": ("gammaincc", (1, 0)),  # (x, shape): 1 - cdf without the cancellation
    "beta_quantile": ("betaincinv", (1, 2, 0)),  # (p, a, b)
    "beta_cdf": ("betainc", (1, 2, 0)),  # (x, a, b)
    "f_quantile": ("fdtri", (1, 2, 0)),  # (p, df1, df2)
    "f_cdf": ("fdtr", (1, 2, 0)),  # (x, df1, df2)
    "t_quantile": ("stdtrit", (1, 0)),  # (p, df)
    "t_cdf": ("stdtr", (1, 0)),  # (t, df)
    # Where the cdf, continued between whole numbers, reaches p. The macro count_quantile rounds these up.
    "poisson_point": ("pdtrik", (0, 1)),  # (p, mean)
    "negative_binomial_point": ("nbdtrik", (0, 1, 2)),  # (p, size, probability)
    "normal_quantile": ("ndtri", (0,)),
    "normal_cdf": ("ndtr", (0,)),
}


def evaluate(name: str, *arguments: Any) -> Any:
    """Apply a function to Arrow arrays of doubles."""
    from scipy import special

    scipy_name, order = FUNCTIONS[name]
    return as_arrow(getattr(special, scipy_name)(*(as_numpy(arguments[i]) for i in order)))
