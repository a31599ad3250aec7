from datetime import date

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import gaussian_filter1d

from desim.inputs.errors import InputError
from desim.inputs.warnings import DesimWarning
from desim.weather.markov.chain import count_chain
from tests.weather.synthetic import frame, hours_of, source_of, stormy_sea

START = date(2027, 1, 1)
TIMES = hours_of(2001, 2008)


def sampled(source, years=100):
    return frame(source.series(START, years * 365, np.random.default_rng(1)), START)


def test_a_sample_keeps_the_seasons_the_correlation_and_the_persistence():
    wind, wave = stormy_sea(TIMES)
    sample = sampled(source_of(TIMES, wind, wave))
    for month in (1, 7):
        expected = wave[TIMES.month == month].mean()
        assert sample.wave_m[sample.index.month == month].mean() == pytest.approx(
            expected, rel=0.04
        )
    assert sample.wind_ms.corr(sample.wave_m) == pytest.approx(
        np.corrcoef(wind, wave)[0, 1], abs=0.02
    )
    assert sample.wave_m.autocorr(8) == pytest.approx(
        np.corrcoef(wave[24:], wave[:-24])[0, 1], abs=0.05
    )


@pytest.mark.parametrize("limit_m", [0.9, 1.2, 1.5, 2.0])
def test_a_limit_that_cuts_a_bin_is_met_as_often_as_in_readings_rounded_to_it(limit_m):
    wind, wave = stormy_sea(TIMES)
    wave = wave.round(1)
    sample = sampled(source_of(TIMES, wind, wave))
    assert (sample.wave_m <= limit_m).mean() == pytest.approx((wave <= limit_m).mean(), abs=0.01)


def test_slow_swell_does_not_flicker_across_a_limit():
    rng = np.random.default_rng(0)
    swell = gaussian_filter1d(rng.standard_normal(len(TIMES)), 24)
    wave = 1.8 * np.exp(0.3 * swell / swell.std())
    sample = sampled(source_of(TIMES, stormy_sea(TIMES)[0], wave))
    real, made = (sliding_window_view(h <= 1.5, 4).all(axis=1) for h in (wave[::3], sample.wave_m))
    assert made.mean() == pytest.approx(real.mean(), rel=0.07)


def test_no_transition_is_counted_across_a_gap():
    times = hours_of(2001, 2006, 3)
    step = np.arange(len(times))
    rough = step // 50 % 2
    gap = np.where(step % 50 == 0, np.nan, 0)
    model = source_of(times, 5 + 10 * rough + gap, 1 + 2 * rough + gap).model
    _, origins, arrivals, counts = model.chain.transitions.T
    assert (model.states[origins, :2] == model.states[arrivals, :2]).all()
    assert counts.sum() == ((step[:-1] % 50 != 0) & (step[1:] % 50 != 0)).sum()


def test_a_state_unseen_in_a_month_does_not_carry_its_weather_into_it():
    january = TIMES.month == 1
    sample = sampled(source_of(TIMES, np.where(january, 20, 4), np.where(january, 5, 0.5)), 20)
    assert (sample.wave_m[sample.index.month == 1] == 5).mean() > 0.98
    assert (sample.wave_m[sample.index.month > 1] == 0.5).mean() > 0.995


def test_a_storm_in_which_the_data_end_does_not_trap_the_chain():
    seen = np.array([0, 1, 0, 0, 1, 0, 1, 2, 3, 3, 3])
    origins, arrivals = np.tile(seen[:-1], 12), np.tile(seen[1:], 12)
    chain = count_chain(np.arange(4)[:, None], np.repeat(np.arange(12), 10), origins, arrivals)
    path = chain.walk(np.zeros(2000, dtype=int), np.random.default_rng(0).random(2000))
    assert set(path[-200:]) == {0, 1, 2}


@pytest.mark.parametrize("moves", [(1,), (-1, 0, 1), (0, 1, 2, 3, 5, 8)])
@pytest.mark.parametrize("steps", [2, 700, 7681, 9000])
def test_a_walk_is_that_of_one_step_at_a_time_whether_or_not_paths_meet(moves, steps):
    def after(month, state):
        return sorted((state + move * (1 + month % 2)) % 11 for move in moves)

    seen = [(m, state, to) for m in range(12) for state in range(11) for to in after(m, state)]
    chain = count_chain(np.arange(11)[:, None], *np.transpose(seen))
    months, draws = np.arange(steps) // 240 % 12, np.random.default_rng(0).random(steps)
    expected = [int(draws[0] * 11)]
    for month, draw in zip(months[1:], draws[1:], strict=True):
        expected.append(after(month, expected[-1])[int(draw * len(moves))])
    assert chain.walk(months, draws).tolist() == expected


def test_a_flat_calm_gives_a_flat_calm():
    sample = sampled(source_of(TIMES, 10, 0), 2)
    assert set(sample.wind_ms) == {10} and set(sample.wave_m) == {0}


def test_a_month_without_data_is_refused_by_name():
    wind, wave = stormy_sea(TIMES)
    with pytest.raises(InputError, match=r"too little data.*March \(0\)"):
        source_of(TIMES, wind, np.where(TIMES.month == 3, np.nan, wave))


def test_a_month_with_few_years_is_named_and_weighs_as_much_as_the_others():
    wave = np.where(TIMES.month == 3, np.where(TIMES.year == 2001, 4, np.nan), 1)
    with pytest.warns(DesimWarning, match="under 5 years of data for March"):
        model = source_of(TIMES, 8, wave).model
    assert model.wave_m.mean == pytest.approx(1 + 3 * 31 / 365.25)


def test_a_six_hourly_file_is_fitted_at_three_hours_with_a_warning():
    times = hours_of(2001, 2008, 6)
    wind, wave = stormy_sea(times)
    with pytest.warns(DesimWarning, match="step of 6 hours"):
        sample = sampled(source_of(times, wind, wave))
    assert sample.index.freqstr == "10800s"
    assert sample.wave_m.mean() == pytest.approx(wave.mean(), rel=0.02)
