import pytest

import desim
from desim.studies.variants.wording import setting, subject
from tests.studies.set_farm import set_farm


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("vessels.ctv.count", 3, "3 CTVs"),
        ("vessels.jack-up.count", 1, "1 jack-up"),
        ("vessels.daughter craft.count", 2, "2 daughter craft"),
        ("vessels.sov.count", 0, "no SOV"),
        ("vessels.sov", None, "no SOV"),
        ("vessels.ctv.max_wave_m", 1.75, "CTV wave limit of 1.75 m"),
        ("vessels.ctv.speed_kn", 25, "CTV speed of 25 knots"),
        ("vessels.hlv.day_rate", 150000, "HLV day rate of 150,000"),
        ("vessels.hlv.charter.days", 30, "HLV charter length of 30 days"),
        ("vessels.hlv.charter", {"after_jobs": 2}, "HLV charter after 2 jobs"),
        ("vessels.sov.stays_offshore", False, "SOV stays offshore off"),
        ("crew.technicians", 20, "20 technicians"),
        ("crews.summer team.technicians", 6, "6 technicians for summer team"),
        ("crews.technicians.technicians", 16, "16 technicians"),
        ("vessels.hlv.charter.time_charter.years", 4, "HLV time charter length of 4 years"),
        ("spares.gearbox.stock", 2, "2 gearbox spares in stock"),
        ("site.distance_km", 50, "site distance of 50 km"),
        ("dispatch.when", "any_time", "dispatch when: any_time"),
        ("years", 5, "lifetime of 5 years"),
    ],
)
def test_a_key_and_its_value_in_words(key, value, words):
    assert setting(key, value) == words


def test_a_key_in_words():
    assert subject("vessels.ctv.count") == "number of CTVs"
    assert subject("crew.technicians") == "number of technicians"
    assert subject("failures.gearbox.per_year") == "gearbox rate a year"


@pytest.mark.filterwarnings("ignore::desim.DesimWarning")
@pytest.mark.parametrize("study", [desim.compare, desim.optimise, desim.sensitivity])
def test_a_page_opens_in_words_and_its_files_keep_the_keys(study, tmp_path, undrawn):
    study(set_farm(), vary={"vessels.boat.count": [1, 2]}, runs=2, workers=1, output=tmp_path)
    html = (tmp_path / "report.html").read_text("utf-8")
    assert "boats" in html
    assert "count=" not in html
    assert "--runs" not in html
    for table in tmp_path.glob("*.csv"):
        assert "boat.count" in table.read_text("utf-8")
    for file in tmp_path.glob("[!.]*"):
        assert f">{file.name}</td>" in html
