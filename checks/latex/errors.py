"""Why a formula could not be read."""

from derive.errors import InputError


class Unreadable(InputError):
    """The text is not a formula that we can parse. `position` is an offset into it."""

    def __init__(self, cause: str, position: int = 0) -> None:
        super().__init__(cause, position)
        self.cause = cause
        self.position = position

    def __str__(self) -> str:
        return f"at character {self.position + 1}: {self.cause}"


class BeyondLimit(Unreadable):
    """The formula is larger than one of the limits of docs/limits.md."""


class Undefined(Unreadable):
    """The formula parses, but uses `name`, which has no meaning here."""

    def __init__(self, cause: str, position: int = 0, name: str = "") -> None:
        super().__init__(cause, position)
        self.name = name
