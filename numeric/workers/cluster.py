"""Workers on a Dask cluster. Each Dask thread drives a `Worker` of its own, so the limits hold there too."""

import secrets
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager, suppress
from typing import Any, cast

from derive.errors import InputError
from numeric.workers.process import Crashed, Result, Worker

_CONNECT_SECONDS = 10
# A client that was killed cannot say so. Its processes end once they have been idle for this long.
_IDLE_SECONDS = 5

_hosted: dict[str, Worker] = {}  # on a Dask worker: the processes that it runs for clients, by name
_idle_timers: dict[str, threading.Timer] = {}


class RemoteWorker(Worker):
    """A `Worker` whose process runs beside the Dask worker at `address`."""

    def __init__(self, client: Any, address: str) -> None:
        super().__init__()
        self._client = client
        self._address = address
        self._name = secrets.token_hex(8)

    def call(
        self,
        function: Callable[..., Result],
        *arguments: Any,
        seconds: float | None = None,
        megabytes: float | None = None,
    ) -> Result:
        from distributed import KilledWorker

        if self._closed:
            raise Crashed("the worker was closed")
        task = _HostedCall(self._name, function, arguments, seconds, megabytes)
        future = self._client.submit(
            task, key=f"eqaudit-{secrets.token_hex(8)}", workers=[self._address], allow_other_workers=True
        )
        try:
            returned, value = future.result()
        except KilledWorker:
            raise Crashed("the Dask worker died") from None
        except CancelledError:
            raise ConnectionError("the connection to the Dask scheduler was lost") from None
        if not returned:
            raise value
        return cast(Result, value)

    def restart(self) -> None:
        with suppress(OSError, RuntimeError, ValueError):  # if the cluster is gone, so are its processes
            self._client.run(_dismiss, self._name, on_error="ignore")


@contextmanager
def remote_workers(scheduler: str) -> Iterator[list[Worker]]:
    """One worker for each thread of the cluster whose scheduler is at the address `scheduler`."""
    try:
        from distributed import Client
    except ImportError:
        raise InputError("--scheduler needs Dask. Install it with: pip install 'dask[distributed]'") from None
    try:
        client = Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {scheduler}: no Dask scheduler answers there ({error})") from None
    with client:
        try:
            client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
        except TimeoutError:
            raise InputError(f"--scheduler {scheduler}: the cluster has no workers") from None
        threads = sorted(client.nthreads().items())
        yield [RemoteWorker(client, address) for address, count in threads for _ in range(count)]


class _HostedCall:
    """A Dask task. As one object it hides its arguments from Dask, which would rewrite tuples and dataclasses."""

    def __init__(
        self,
        name: str,
        function: Callable[..., Any],
        arguments: tuple[Any, ...],
        seconds: float | None,
        megabytes: float | None,
    ) -> None:
        self.name, self.function, self.arguments = name, function, arguments
        self.seconds, self.megabytes = seconds, megabytes

    def __call__(self) -> tuple[bool, Any]:
        if timer := _idle_timers.pop(self.name, None):
            timer.cancel()
        worker = _hosted.setdefault(self.name, Worker())
        try:
            return True, worker.call(self.function, *self.arguments, seconds=self.seconds, megabytes=self.megabytes)
        except Exception as error:  # returned, so that Dask does not log an expected outcome as a failure
            return False, error
        finally:
            timer = _idle_timers[self.name] = threading.Timer(_IDLE_SECONDS, _dismiss, (self.name,))
            timer.daemon = True
            timer.start()


def _dismiss(name: str) -> None:
    if timer := _idle_timers.pop(name, None):
        timer.cancel()
    if worker := _hosted.pop(name, None):
        worker.close()
