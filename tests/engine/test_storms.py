"""A storm as one draw across farms whose weather differs."""

import numpy as np
import pytest
from pytest import approx

from desim.engine.reliability.events import occurrences
from desim.engine.reliability.storms import Site, share_storms
from desim.engine.state.draws import Streams
from desim.scenario.clock import HOUR
from desim.weather.series import Weather
from tests.engine.farms import scenario_of

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")

HOURS = 8760
SPELL, SWELL = 6, 48


def farm(name, per_year=1.0, event="storm", **keys):
    storm = {"per_year": per_year, "above_wind_ms": 20, "damage": {"trip": 1}}
    failures = {"trip": {"repair_hours": 1}}
    return scenario_of(farm={"name": name}, failures=failures, events={event: storm}, **keys)


def site(scenario, starts, is_modelled=True, wind_ms=25.0):
    """Gales of 6 hours begin at `starts`, and the sea is high for 48 hours from each."""
    wind, wave = np.full((2, (HOURS + 24) * scenario.years), [[8.0], [1.0]])
    for start in starts:
        wind[start : start + SPELL], wave[start : start + SWELL] = wind_ms, 4
    shares = dict.fromkeys(scenario.events, 8 * SPELL / 8766)
    return Site(scenario, Weather(HOUR, wind, wave), shares, is_modelled)


def book(farms, runs):
    """Each farm has eight gales a year, on days that owe nothing to another farm's."""
    rng, slots = np.random.default_rng(0), np.arange(40, HOURS - 200, 250)
    for run in range(runs):
        starts = (rng.choice(slots, 8, replace=False) + rng.integers(50) for _ in farms)
        yield share_storms(list(map(site, farms, starts)), 0, run)


def hours(sky, event="storm"):
    return np.array([storm.time // HOUR for storm in sky.storms[event]], dtype=int)


def test_a_storm_reaches_every_farm_at_its_rate_and_in_the_weather_that_it_has_alone():
    counts, waits = [], []
    for skies in book([farm(name) for name in "abc"], 400):
        labels = [sorted(storm.label for storm in sky.storms["storm"]) for sky in skies]
        assert labels[0] == labels[1] == labels[2]
        assert (np.ptp([hours(sky) for sky in skies], axis=0) <= 72).all()
        counts.append(len(labels[0]))
        for sky in skies:
            wind, wave = sky.wind_ms, sky.wave_m
            assert (wind[hours(sky)] > 20).all()
            assert ((wind > 20).sum(), (wave > 2).sum()) == (8 * SPELL, 8 * SWELL)
            waits += [np.argmax(wave[hour:] < 2) for hour in hours(sky)]
    # The count is Poisson, and a storm falls in any hour of its gale.
    assert np.mean(counts) == approx(1, abs=3 / 400**0.5)
    assert np.var(counts) == approx(1, abs=3 * (3 / 400) ** 0.5)
    assert np.mean(waits) == approx(SWELL - (SPELL - 1) / 2, rel=0.02)


def test_a_farm_with_a_lower_rate_meets_some_of_the_same_storms():
    counts = []
    for skies in book([farm("a", 0.5), farm("b", 2)], 200):
        few, many = ({storm.label for storm in sky.storms["storm"]} for sky in skies)
        assert few <= many
        counts.append((len(few), len(many)))
    rates = np.array([0.5, 2])
    assert (abs(np.mean(counts, axis=0) - rates) < 3 * (rates / 200) ** 0.5).all()


def test_farms_with_the_same_weather_meet_the_storms_that_it_gives_and_keep_it():
    sites = [site(farm(name, 9), range(100, 8000, 1000)) for name in "ab"]
    scenario, weather, shares, _ = sites[0]
    drawn = occurrences("storm", scenario, weather, shares, Streams(0, 0, "a", together=True))
    assert drawn
    for own, sky in zip(sites, share_storms(sites, 0, 0), strict=True):
        assert [storm.time for storm in sky.storms["storm"]] == [storm.time for storm in drawn]
        assert np.array_equal(sky.wind_ms, own.weather.wind_ms)


def test_events_of_different_names_share_nothing():
    for sky in next(book([farm("a", 9), farm("b", 9, event="typhoon")], 1)):
        assert not sky.storms


def test_the_order_of_the_farms_changes_nothing():
    sites = [site(farm("a", 20), [100, 3000]), site(farm("b", 20), [900, 5000])]
    for one, other in zip(
        share_storms(sites, 0, 1), share_storms(sites[::-1], 0, 1)[::-1], strict=True
    ):
        assert hours(one).tolist() == hours(other).tolist() != []


def test_a_hindcast_stays_as_it_was_and_takes_the_storm_in_its_worst_hours_nearby():
    near = site(farm("b", 40), [1020], is_modelled=False, wind_ms=17)
    near.weather.wind_ms[5000] = 30
    lead, other = share_storms([site(farm("a", 40), [1000], is_modelled=False), near], 0, 0)
    assert hours(other).tolist() == [1020] * len(hours(lead)) != []
    assert np.array_equal(other.wind_ms, near.weather.wind_ms)


def test_a_storm_is_one_years_loss_at_every_farm_and_ends_with_a_shorter_run():
    sites = [
        site(farm("a", 40, years=2), [HOURS - SPELL, HOURS + 900]),
        site(farm("b", 40, years=2), [HOURS + 2], is_modelled=False),
        site(farm("c", 40), [300]),
    ]
    lead, late, short = map(hours, share_storms(sites, 0, 0))
    assert 0 < (lead < HOURS).sum() == (late < HOURS).sum() == len(short) < len(lead) == len(late)
