"""SimPy's clock in whole seconds, with a turn for dispatch at the end of each instant."""

from collections.abc import Callable, Generator
from typing import Any, Final

import simpy
from simpy import Timeout

Process = Generator[simpy.Event, Any, None]
_NORMAL: Final = simpy.events.NORMAL


class Signal:
    """Something that may happen again and again, for processes to wait on."""

    __slots__ = ("_env", "event")

    def __init__(self, env: simpy.Environment) -> None:
        self._env = env
        self.event: simpy.Event | None = None

    def wait(self) -> simpy.Event:
        self.event = self.event or self._env.event()
        return self.event

    def fire(self) -> None:
        if self.event:
            self.event.succeed()
            self.event = None


class Alarm:
    """All of a `simpy.Timeout` that SimPy's `step` reads. Unlike one, it can be compiled.

    No process can wait on it.
    """

    __slots__ = ("_ok", "callbacks", "value")

    def __init__(self, callback: Callable[[Any], None], value: Any) -> None:
        self.callbacks: object = (callback,)
        self.value = value
        self._ok = True


class Clock:
    def __init__(self) -> None:
        self.env = simpy.Environment()
        self.now = 0
        """SimPy's own is a float, and slow to read."""
        self.changed = False
        """Whether anything has happened that dispatch should look at."""
        self._settled = Signal(self.env)
        self._schedule: Callable[..., None] = self.env.schedule

    def run(self, until: int, dispatch: Callable[[int], None]) -> None:
        """Step through SimPy's events, and dispatch between instants."""
        step, peek = self.env.step, self.env.peek
        while True:
            upcoming: Any = peek()
            if upcoming > self.now and self.changed:
                self.changed = False
                dispatch(self.now)
                if self._settled.event:
                    self._settle()
            elif upcoming < until:
                self.now = upcoming
                step()
            else:
                return

    def at(self, moment: int, callback: Callable[[Any], None], value: object = None) -> Alarm:
        """Call back at `moment`, with an event that carries `value`."""
        if moment < self.now:
            raise ValueError(f"second {moment} has passed")
        alarm = Alarm(callback, value)
        self._schedule(alarm, _NORMAL, moment - self.now)
        return alarm

    def until(self, moment: int) -> simpy.Event:
        return Timeout(self.env, moment - self.now)

    def settled(self) -> simpy.Event:
        """Happens when nothing else is left to happen at this instant."""
        self.changed = True
        return self._settled.wait()

    def _settle(self) -> None:
        if self.env.peek() > self.now:
            self._settled.fire()
        else:
            self.changed = True
