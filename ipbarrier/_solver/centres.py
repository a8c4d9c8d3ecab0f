"""A whole central path at once, for a linear or quadratic program in a few variables.

For so small a problem a Newton step costs only Python's overhead, so twenty cost as much as one.
"""

import numpy as np

from .._linalg.types import Vector

_MOST_STEPS = 40
_CLOSE = 0.02  # a full step that changes no slack or price by more than this share is the last


@np.errstate(all="ignore")  # a point that runs away never counts as close
def centres(
    Q: Vector, c: Vector, G: Vector, h: Vector, inside: Vector, rs: Vector
) -> Vector | None:
    """For each r, a row with the minimiser of ½xᵀQx + cᵀx - r Σ ln sᵢ, where s = h - Gx.

    It takes primal–dual Newton steps on Qx + c + Gᵀz = 0 and sᵢzᵢ = r. None if they do not settle,
    as when there is no path.
    """
    count, size, r = len(rs), len(c), rs[:, None]
    squares = (G[:, :, None] * G[:, None, :]).reshape(len(h), size * size)
    x = np.tile(inside, (count, 1))
    s = h - x @ G.T
    z = rs.max() / s
    for _ in range(_MOST_STEPS):
        aim = np.maximum(r, 0.1 * (s * z).sum(axis=1, keepdims=True) / len(h))
        hessians = Q + ((z / s) @ squares).reshape(count, size, size)
        gradients = c + x @ Q + (aim / s) @ G
        try:
            d = -np.linalg.solve(hessians, gradients[..., None])[..., 0]
        except np.linalg.LinAlgError:
            return None
        s_share = -(d @ G.T) / s
        z_share = aim / (s * z) - 1 - s_share
        if (aim == r).all() and (np.maximum(abs(s_share), abs(z_share)) < _CLOSE).all():
            return np.asarray(x + d)
        t = -0.95 / np.minimum(s_share, z_share).min(axis=1, keepdims=True, initial=-0.95)
        x, s, z = x + t * d, s * (1 + t * s_share), z * (1 + t * z_share)
    return None
