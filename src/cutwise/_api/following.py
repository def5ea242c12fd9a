"""A solver's own translation of a model and its own session, both kept up with the model.

Each open `temporarily` block gets a fork of the two, which is dropped when the block ends.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from cutwise._api.draft import Draft, Scope
from cutwise._api.translation.translation import Translation
from cutwise._base.options.resolving import Options
from cutwise._drivers.session.session import Session


class Layer(NamedTuple):
    scope: Scope | None
    translation: Translation
    session: Session


class Follower:
    def __init__(self, draft: Draft, options: Options) -> None:
        self.draft = draft
        self.options = options
        self.layers: list[Layer] = []

    def current(self, should_stop: Callable[[], bool]) -> Layer | None:
        """The innermost layer, brought up to date. None if it was stopped first."""
        draft, layers = self.draft, self.layers
        self.layers = []  # until the end, so that an exception leaves no half-made translation
        while len(layers) > 1 and layers[-1].scope not in draft.scopes:
            layers.pop()
        should_cache = False
        if not layers:
            cached = draft.cached_translation
            translation = cached.fork() if cached else Translation(draft.base)
            should_cache = not cached and not draft.scopes
            layers.append(Layer(None, translation, Session(translation.problem, self.options)))
        is_ready = True
        for scope in draft.scopes[len(layers) - 1 :]:
            _, translation, session = layers[-1]
            is_ready = translation.catch_up(
                scope.variables, draft.statements, scope.statement_count, scope.aim, should_stop
            )
            if not is_ready:
                break
            translation = translation.fork()
            layers.append(Layer(scope, translation, session.fork(translation.problem)))
        statements = draft.statements
        is_ready = is_ready and layers[-1].translation.catch_up(
            draft.variables, statements, len(statements), draft.aim, should_stop
        )
        if should_cache and is_ready and not draft.is_as_read:
            draft.cached_translation = layers[0].translation.fork()
        self.layers = layers
        return layers[-1] if is_ready else None


def afresh(draft: Draft, translation: Translation | None = None) -> Translation:
    """A translation that does not depend on earlier calls, so that a proof fits what `Model.write` gives."""
    translation = translation or Translation(draft.base)
    translation.catch_up(draft.variables, draft.statements, len(draft.statements), draft.aim)
    return translation
