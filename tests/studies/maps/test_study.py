import pandas as pd
import pytest

import desim
from desim.cli import main
from tests.studies.set_farm import set_farm

KM_A_DEGREE = 111.195


def test_the_mapped_figures_are_those_worked_out_on_paper(undrawn):
    """At 10 knots the boat takes 6 hours for each degree from its port."""
    region = {"south": 55, "north": 57, "west": 3, "east": 3, "step_degrees": 1}
    farm = set_farm(
        map={"region": region, "monthly_loss_mwh": 220},
        site={"latitude": 0, "longitude": 0, "ports": {"P": {"latitude": 54, "longitude": 3}}},
        vessels={"boat": {"speed_kn": 10, "day_rate": 10}},
    )
    with pytest.warns(desim.DesimWarning, match="Every site has the same weather"):
        found = desim.map_sites(farm, runs=2, workers=1)
    lost_mwh = [2 * (100 + degrees * KM_A_DEGREE / 18.52) for degrees in (1, 2, 3)]
    produced_mwh = [4 * 8760 - lost for lost in lost_mwh]
    sites = found.sites.to_dict("list")
    assert sites["lost_mwh"] == pytest.approx(lost_mwh, rel=1e-4)
    assert sites["availability_energy"] == pytest.approx([p / (4 * 8760) for p in produced_mwh])
    assert sites["om_cost_per_mwh"] == pytest.approx([8650 / p for p in produced_mwh])
    assert sites["probability_bad_month"] == pytest.approx([0, 1 / 12, 1 / 12])
    assert (
        found.report().summary["best"]["latitude"],
        found.report().summary["worst"]["latitude"],
    ) == (55, 57)
    assert found.downtime.query("cause == 'work'")["lost_hours"].tolist() == [100] * 3


def test_the_bundled_map_skips_land_lists_a_site_out_of_reach_and_owns_to_its_weather(tmp_path):
    changes = ["years=1", "farm.turbines=14", "map.region.step_degrees=1.8", "crew.shift.hours=6"]
    flags = [word for change in changes for word in ("--set", change)]
    out = tmp_path / "out"
    assert main(["map", "south-east-england", *flags, "--runs=1", "--workers=1", f"-o{out}"]) == 0
    sites = pd.read_csv(out / "sites.csv").set_index(["latitude", "longitude"])
    assert (51.8, 0) not in sites.index  # Hertfordshire
    assert sites.loc[(51.8, 1.8), "port"] == "Harwich Navyard"
    assert sites.loc[(51.8, 1.8), "availability_energy"] > 0
    assert "round trip" in sites.loc[(50, 0), "reason"]
    assert (out / "report.html").read_text(encoding="utf-8").count(">Illustrative weather<") == 4
