"""Spans of time that can be asked about any moment: a season, a shift, a job's calm spells."""

from bisect import bisect_right

from desim.scenario.clock import NEVER
from desim.weather.windows import Spans


class Windows:
    __slots__ = ("_closes", "_last", "_opens")

    def __init__(self, spans: Spans) -> None:
        self._opens: list[int] = [*spans.starts.tolist(), NEVER]
        self._closes: list[int] = spans.ends.tolist()
        self._last = 0

    def open_from(self, moment: int) -> int:
        """`moment`, or if that is in no window, the start of the next."""
        return max(moment, self._opens[self._window(moment)])

    def open_until(self, moment: int) -> int:
        """The end of the window that holds `moment`; 0 if none does."""
        window = self._window(moment)
        return self._closes[window] if self._opens[window] <= moment else 0

    def next_opening(self, moment: int) -> int:
        return self._opens[min(bisect_right(self._opens, moment), len(self._closes))]

    def next_closing(self, moment: int) -> int:
        window = self._window(moment)
        return self._closes[window] if window < len(self._closes) else NEVER

    def _window(self, moment: int) -> int:
        """The first that closes after `moment`. It is mostly the one that was last asked for."""
        last, closes = self._last, self._closes
        if (last < len(closes) and closes[last] <= moment) or (last and closes[last - 1] > moment):
            self._last = bisect_right(closes, moment)
        return self._last
