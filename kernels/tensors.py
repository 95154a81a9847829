"""Vectors and 3 x 3 tensors as tuples, which the compiler keeps in registers.

A matrix is three rows. A symmetric tensor is (xx, yy, zz, xy, yz, xz). The entries are floats or,
in the explicit kernel, SIMD lanes.
"""

import math
from typing import Any

from .jit import inline

Real = Any
Vector = tuple[Real, Real, Real]
Matrix = tuple[Vector, Vector, Vector]
Symmetric = tuple[Real, Real, Real, Real, Real, Real]


@inline
def row(array: Any, i: int) -> Vector:
    return array[i, 0], array[i, 1], array[i, 2]


@inline
def set_row(array: Any, i: int, v: Vector) -> None:
    array[i, 0], array[i, 1], array[i, 2] = v


@inline
def add_to_row(array: Any, i: int, factor: Real, v: Vector) -> None:
    array[i, 0] += factor * v[0]
    array[i, 1] += factor * v[1]
    array[i, 2] += factor * v[2]


@inline
def triple(source: Any, i: int) -> Vector:
    """Three items of a pointer, from i on."""
    return source[i], source[i + 1], source[i + 2]


@inline
def set_triple(target: Any, i: int, v: Vector) -> None:
    target[i], target[i + 1], target[i + 2] = v


@inline
def add_triple(target: Any, i: int, factor: Real, v: Vector) -> None:
    target[i] += factor * v[0]
    target[i + 1] += factor * v[1]
    target[i + 2] += factor * v[2]


@inline
def dot(a: Vector, b: Vector) -> Real:
    return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]


@inline
def cross(a: Vector, b: Vector) -> Vector:
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]


@inline
def minus(a: Vector, b: Vector) -> Vector:
    return a[0] - b[0], a[1] - b[1], a[2] - b[2]


@inline
def scaled(factor: Real, a: Vector) -> Vector:
    return factor * a[0], factor * a[1], factor * a[2]


@inline
def plus_scaled(a: Vector, factor: Real, b: Vector) -> Vector:
    return a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]


@inline
def unit(a: Vector) -> Vector:
    return scaled(1.0 / math.sqrt(dot(a, a) + 1e-300), a)


@inline
def apply(m: Matrix, v: Vector) -> Vector:
    return dot(m[0], v), dot(m[1], v), dot(m[2], v)


@inline
def plus_outer(m: Matrix, a: Vector, b: Vector) -> Matrix:
    return plus_scaled(m[0], a[0], b), plus_scaled(m[1], a[1], b), plus_scaled(m[2], a[2], b)


@inline
def transposed(m: Matrix) -> Matrix:
    return (m[0][0], m[1][0], m[2][0]), (m[0][1], m[1][1], m[2][1]), (m[0][2], m[1][2], m[2][2])


@inline
def inverse_transposed(m: Matrix) -> tuple[Matrix, Real]:
    """m^-T and det m."""
    first = cross(m[1], m[2])
    determinant = dot(m[0], first)
    r = 1.0 / determinant
    rows = scaled(r, first), scaled(r, cross(m[2], m[0])), scaled(r, cross(m[0], m[1]))
    return rows, determinant


@inline
def full(s: Symmetric) -> Matrix:
    return (s[0], s[3], s[5]), (s[3], s[1], s[4]), (s[5], s[4], s[2])


@inline
def symmetric_product(a: Matrix, b: Matrix) -> Symmetric:
    """a b^T, where that is known to be symmetric."""
    return (
        dot(a[0], b[0]),
        dot(a[1], b[1]),
        dot(a[2], b[2]),
        dot(a[0], b[1]),
        dot(a[1], b[2]),
        dot(a[0], b[2]),
    )


@inline
def push(m: Matrix, s: Symmetric) -> Symmetric:
    """m s m^T."""
    t = full(s)
    return symmetric_product((apply(t, m[0]), apply(t, m[1]), apply(t, m[2])), m)


@inline
def shifted(factor: Real, s: Symmetric, diagonal: Real) -> Symmetric:
    """factor s + diagonal I."""
    return (
        factor * s[0] + diagonal,
        factor * s[1] + diagonal,
        factor * s[2] + diagonal,
        factor * s[3],
        factor * s[4],
        factor * s[5],
    )


@inline
def squared_norm(s: Symmetric) -> Real:
    return s[0] * s[0] + s[1] * s[1] + s[2] * s[2] + 2.0 * (s[3] * s[3] + s[4] * s[4] + s[5] * s[5])


@inline
def _jacobi_turn(
    pp: float, qq: float, pq: float, rp: float, rq: float, p: Vector, q: Vector
) -> tuple[float, float, float, float, Vector, Vector]:
    """Turn the axes p and q so that the entry pq vanishes; r is the third axis."""
    half = 0.5 * (qq - pp)
    tangent = pq / (half + math.copysign(math.sqrt(half * half + pq * pq) + 1e-300, half))
    c = 1.0 / math.sqrt(1.0 + tangent * tangent)
    s = tangent * c
    return (
        pp - tangent * pq,
        qq + tangent * pq,
        c * rp - s * rq,
        s * rp + c * rq,
        plus_scaled(scaled(c, p), -s, q),
        plus_scaled(scaled(c, q), s, p),
    )


@inline
def principal(s: Symmetric) -> tuple[Vector, Matrix]:
    """Eigenvalues, and eigenvectors as rows, by Jacobi sweeps; sound for equal eigenvalues."""
    xx, yy, zz, xy, yz, xz = s
    x, y, z = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0), (0.0, 0.0, 1.0)
    tolerance = 1e-14 * (abs(xx) + abs(yy) + abs(zz))
    for _ in range(12):
        if abs(xy) + abs(yz) + abs(xz) <= tolerance:
            break
        xx, yy, xz, yz, x, y = _jacobi_turn(xx, yy, xy, xz, yz, x, y)
        yy, zz, xy, xz, y, z = _jacobi_turn(yy, zz, yz, 0.0, xz, y, z)
        xx, zz, xy, yz, x, z = _jacobi_turn(xx, zz, xz, xy, 0.0, x, z)
        xz = 0.0
    return (xx, yy, zz), (x, y, z)
