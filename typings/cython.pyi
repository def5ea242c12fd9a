from contextlib import AbstractContextManager
from typing import Any

compiled: bool
nogil: AbstractContextManager[None]
gil: AbstractContextManager[None]

def address(target: object) -> Any: ...
def cast(kind: object, value: object) -> Any: ...
