# SPDX-License-Identifier: MIT
"""Methods with exactly a vendor's signature, which applications inspect."""
from __future__ import annotations

from collections.abc import Callable, Mapping
from inspect import Parameter, Signature
from typing import Any

REQUIRED = Parameter.empty


def _signature(parameters: Mapping[str, object]) -> Signature:
    everything: dict[str, object] = {"self": REQUIRED}
    everything.update(parameters)
    return Signature([Parameter(name, Parameter.POSITIONAL_OR_KEYWORD, default=default)
                      for name, default in everything.items()])


def method(name: str, parameters: Mapping[str, object], action: Callable[..., Any],
           tolerated: Mapping[str, object] = {}) -> Callable[..., Any]:
    """`parameters` have their defaults, or REQUIRED. `action` gets self and all of them in order.

    Those that are `tolerated` follow, and do not show: some applications pass more than the vendor
    takes.
    """
    accepted = _signature({**parameters, **tolerated})

    def call(*arguments: Any, **keywords: Any) -> Any:
        try:
            given = accepted.bind(*arguments, **keywords)
        except TypeError as error:
            raise TypeError(f"{name}(): {error}") from None
        given.apply_defaults()
        return action(*given.args)

    call.__name__ = call.__qualname__ = name
    setattr(call, "__signature__", _signature(parameters))
    return call
