"""Solves two_players.game in JAX, by projected gradient play in one compiled loop."""

import json
from typing import Any

import jax
import jax.numpy as jnp

Array = Any
jax.config.update("jax_enable_x64", True)


def alice(x: Array, y: Array) -> Array:
    return x - 2 * x**2 + x**2 * y


def bob(x: Array, y: Array) -> Array:
    return y - y**2 + x * y / 2


def step(a: Array) -> Array:
    slopes = jnp.array([jax.grad(alice, 0)(*a), jax.grad(bob, 1)(*a)])
    return jnp.clip(a + 0.2 * slopes, 0, jnp.array([1.0, 2.0]))


@jax.jit
def solve() -> Array:
    return jax.lax.while_loop(lambda a: jnp.abs(step(a) - a).max() > 1e-13, step, jnp.array([0.5, 1.0]))


if __name__ == "__main__":
    print(json.dumps({"profile": solve().tolist()}))
