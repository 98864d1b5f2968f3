"""The ways in which an expression can fail to have a value. "Undefined" is not "unable"."""


class EvaluationError(ArithmeticError):
    """No value is returned. The message says why."""


class Divergent(EvaluationError):
    """An integral, a series or a limit was shown to diverge."""


class NotDefined(EvaluationError):
    """The expression has no value at this point: a pole, an index out of range, no case that applies."""


class Unconverged(EvaluationError):
    """There may be a value, but we were unable to compute it to the digits asked for."""


class Imprecise(Unconverged):
    """The working precision was too low for a decision. A higher one may succeed."""


class Exhausted(Unconverged):
    """The work allowed for one evaluation is spent. Nothing may be retried."""
